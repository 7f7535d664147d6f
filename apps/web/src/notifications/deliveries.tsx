import { RotateCw } from "lucide-react";
import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { PageInfo } from "../graphql/page-info";
import { useData } from "../graphql/use-data";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Moment } from "../ui/moment";
import { PagedTable } from "../ui/paged-table";
import { usePaging } from "../ui/paging";
import { Empty } from "../ui/states";

const DeliveriesQuery = graphql(
  `
  query Deliveries($projectId: ID!, $first: Int!, $after: String) {
    list: deliveries(projectId: $projectId, first: $first, after: $after) {
      nodes { id status attempts outcome nextAttemptAt createdAt channel { name } notification { title } }
      pageInfo { ...PageInfo }
      totalCount
    }
  }
`,
  [PageInfo],
);
const RetryDelivery = graphql(`mutation RetryDelivery($id: ID!) { retryDelivery(id: $id) { error { message } } }`);

const STATUSES = {
  PENDING: <Badge tone="info">Waiting</Badge>,
  DELIVERED: <Badge tone="good">Delivered</Badge>,
  FAILED: <Badge tone="bad">Failed</Badge>,
};

export function Deliveries({ projectId, canRetry }: { projectId: string; canRetry: boolean }): ReactNode {
  const paging = usePaging(projectId);
  const result = useData(DeliveriesQuery, { projectId, ...paging.variables }, { pollWhile: () => true });
  return (
    <Card flush title="Deliveries" description="One that fails is tried ten times, over about a day.">
      <PagedTable
        label="Deliveries"
        result={result}
        paging={paging}
        empty={<Empty title="Nothing has been sent yet" />}
        columns={[
          { header: "Status", narrow: true, cell: ({ status }) => STATUSES[status] },
          {
            header: "Notification",
            cell: ({ notification, outcome, nextAttemptAt }) => (
              <>
                <p className="line-clamp-2">{notification.title}</p>
                <p className="text-muted text-xs">
                  {outcome}
                  {outcome && nextAttemptAt && (
                    <>
                      {" "}
                      Next attempt <Moment at={nextAttemptAt} />.
                    </>
                  )}
                </p>
              </>
            ),
          },
          { header: "Channel", cell: ({ channel }) => channel.name },
          { header: "Attempts", numeric: true, secondary: true, cell: ({ attempts }) => attempts },
          { header: "Queued", secondary: true, cell: ({ createdAt }) => <Moment at={createdAt} /> },
          {
            header: "Actions",
            unlabelled: true,
            cell: ({ id, status, outcome }) =>
              canRetry &&
              outcome &&
              status !== "DELIVERED" && (
                <Button
                  variant="quiet"
                  icon={RotateCw}
                  label="Try again"
                  onClick={() => mutate(RetryDelivery, { id })}
                />
              ),
          },
        ]}
      />
    </Card>
  );
}
