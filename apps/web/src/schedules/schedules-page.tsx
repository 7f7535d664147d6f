import { NO_VALUE } from "@aftershock/report";
import { CalendarClock, Plus } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { graphql } from "../graphql/graphql";
import { PageInfo } from "../graphql/page-info";
import { useData } from "../graphql/use-data";
import { ProjectFrame } from "../projects/project-frame";
import { Badge, isActive } from "../ui/badge";
import { LinkButton } from "../ui/button";
import { Card } from "../ui/card";
import { Moment } from "../ui/moment";
import { PagedTable } from "../ui/paged-table";
import { usePaging } from "../ui/paging";
import { Empty } from "../ui/states";
import { FiringBadge } from "./firing-badge";
import { describeTiming } from "./timing";

const SchedulesQuery = graphql(
  `
  query Schedules($projectId: ID!, $first: Int!, $after: String) {
    list: schedules(projectId: $projectId, first: $first, after: $after) {
      nodes { id name cron intervalSeconds timeZone paused obstacle nextFirings(count: 1) dataset { name } lastFiring { status outcome silentSince } }
      pageInfo { ...PageInfo }
      totalCount
    }
  }
`,
  [PageInfo],
);

export function SchedulesPage(): ReactNode {
  return (
    <ProjectFrame
      title="Schedules"
      description="Keep a model, a forecast or a change-point search up to date as a dataset grows."
      actions={({ id }) => (
        <LinkButton variant="primary" icon={Plus} href={`/projects/${id}/schedules/new`}>
          New schedule
        </LinkButton>
      )}
    >
      {({ id }) => <Schedules projectId={id} />}
    </ProjectFrame>
  );
}

function Schedules({ projectId }: { projectId: string }) {
  const paging = usePaging(projectId);
  const result = useData(
    SchedulesQuery,
    { projectId, ...paging.variables },
    { pollWhile: ({ list }) => list.nodes.some(({ lastFiring }) => isActive(lastFiring?.status)) },
  );
  return (
    <Card flush>
      <PagedTable
        label="Schedules"
        result={result}
        paging={paging}
        empty={
          <Empty icon={CalendarClock} title="No schedules yet">
            A schedule retrains on new events, and promotes the new model only if it beats the current one.
          </Empty>
        }
        columns={[
          {
            header: "Name",
            cell: ({ id, name }) => (
              <Link className="link" href={`/schedules/${id}`}>
                {name}
              </Link>
            ),
          },
          { header: "Dataset", secondary: true, cell: ({ dataset }) => dataset?.name ?? NO_VALUE },
          { header: "Fires", secondary: true, cell: describeTiming },
          {
            header: "Next",
            cell: ({ paused, obstacle, nextFirings }) =>
              paused || obstacle ? (
                <Badge tone="warn">{obstacle ? "Cannot fire" : "Paused"}</Badge>
              ) : (
                <Moment at={nextFirings[0]} />
              ),
          },
          {
            header: "Last firing",
            cell: ({ lastFiring }) => (lastFiring ? <FiringBadge {...lastFiring} /> : NO_VALUE),
          },
        ]}
      />
    </Card>
  );
}
