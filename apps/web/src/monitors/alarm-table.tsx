import { BellOff, Check } from "lucide-react";
import Link from "next/link";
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

const AlarmsQuery = graphql(
  `
  query Alarms($projectId: ID, $monitorId: ID, $first: Int!, $after: String) {
    list: alarms(projectId: $projectId, monitorId: $monitorId, first: $first, after: $after) {
      nodes {
        id summary until settled createdAt acknowledgedAt acknowledgedBy { name } monitor { id name viewerCanEdit }
      }
      pageInfo { ...PageInfo }
      totalCount
    }
  }
`,
  [PageInfo],
);

const AcknowledgeAlarm = graphql(
  `mutation AcknowledgeAlarm($id: ID!) { acknowledgeAlarm(id: $id) { error { message } } }`,
);

/** The alarms of a project or of one monitor, the newest first. A monitor's page keeps its own current. */
export function AlarmTable({ projectId, monitorId }: { projectId?: string; monitorId?: string }): ReactNode {
  const paging = usePaging(projectId ?? monitorId ?? "");
  const result = useData(AlarmsQuery, { projectId, monitorId, ...paging.variables }, { pollWhile: () => !monitorId });
  return (
    <Card flush title="Alarms">
      <PagedTable
        label="Alarms"
        result={result}
        paging={paging}
        empty={<Empty icon={BellOff} title="No alarms yet" />}
        columns={[
          {
            header: "What happened",
            cell: ({ summary, monitor, until, settled }) => (
              <div className="whitespace-normal">
                {!monitorId && (
                  <Link className="link mr-2" href={`/monitors/${monitor.id}`}>
                    {monitor.name}
                  </Link>
                )}
                {summary}{" "}
                {until === null ? (
                  <Badge tone="bad">Going on</Badge>
                ) : (
                  <Badge>{settled ? "The new normal" : "Over"}</Badge>
                )}
              </div>
            ),
          },
          { header: "Raised", secondary: true, cell: ({ createdAt }) => <Moment at={createdAt} /> },
          {
            header: "Acknowledged",
            cell: ({ id, acknowledgedAt, acknowledgedBy, monitor }) => {
              if (acknowledgedAt) return `By ${acknowledgedBy?.name ?? "a former member"}`;
              if (!monitor.viewerCanEdit) return "Not yet";
              return (
                <Button icon={Check} onClick={() => mutate(AcknowledgeAlarm, { id })}>
                  Acknowledge
                </Button>
              );
            },
          },
        ]}
      />
    </Card>
  );
}
