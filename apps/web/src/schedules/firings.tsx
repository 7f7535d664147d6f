import { NO_VALUE } from "@aftershock/report";
import { CalendarClock } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { graphql, type ResultOf } from "../graphql/graphql";
import { PageInfo } from "../graphql/page-info";
import { ShowQuery } from "../graphql/show-query";
import { useData } from "../graphql/use-data";
import { pageOfJob } from "../jobs/job-page";
import { jobName } from "../projects/job-names";
import { Card } from "../ui/card";
import { Checkbox } from "../ui/field";
import { Moment } from "../ui/moment";
import { PagedTable } from "../ui/paged-table";
import { usePaging } from "../ui/paging";
import { Empty } from "../ui/states";
import { useUrlState } from "../ui/url-state";
import { FiringBadge } from "./firing-badge";

const FiringsQuery = graphql(
  `
  query Firings($scheduleId: ID!, $skipped: Boolean, $first: Int!, $after: String) {
    list: firings(scheduleId: $scheduleId, skipped: $skipped, first: $first, after: $after) {
      nodes {
        id manual status outcome message silentSince createdAt
        datasetVersion { number }
        run { id }
        jobs { id kind run { id } project { id } datasetVersion { dataset { id } } }
      }
      pageInfo { ...PageInfo }
      totalCount
    }
  }
`,
  [PageInfo],
);

type Firing = ResultOf<typeof FiringsQuery>["list"]["nodes"][number];

export function Firings({ scheduleId }: { scheduleId: string }): ReactNode {
  const [skipped, setSkipped] = useUrlState("skipped", "shown");
  const paging = usePaging([scheduleId, skipped], 10);
  const result = useData(FiringsQuery, {
    scheduleId,
    skipped: skipped === "shown" ? undefined : false,
    ...paging.variables,
  });
  const actions = (
    <>
      <Checkbox
        label="Show skipped"
        checked={skipped === "shown"}
        onChange={({ target }) => setSkipped(target.checked ? "shown" : "hidden")}
      />
      <ShowQuery source={result.source} />
    </>
  );
  return (
    <Card flush title="Past firings" actions={actions}>
      <PagedTable
        label="Past firings"
        result={result}
        paging={paging}
        empty={
          <Empty icon={CalendarClock} title="No firings to show">
            Wait for the next, or run it now.
          </Empty>
        }
        columns={[
          {
            header: "When",
            secondary: true,
            cell: ({ createdAt, manual }) => (
              <>
                <Moment at={createdAt} />
                {manual && <p className="text-muted text-xs">on request</p>}
              </>
            ),
          },
          {
            header: "Outcome",
            cell: (firing) => (
              <>
                <FiringBadge {...firing} />
                <p className="text-xs md:hidden">
                  <Moment at={firing.createdAt} />
                </p>
              </>
            ),
          },
          {
            header: "Data",
            secondary: true,
            cell: ({ datasetVersion }) => (datasetVersion ? `v${datasetVersion.number}` : NO_VALUE),
          },
          { header: "What happened", cell: (firing) => <Account {...firing} /> },
        ]}
      />
    </Card>
  );
}

function Account({ message, run, jobs }: Firing) {
  const links = [
    ...(run ? [["Candidate", `/runs/${run.id}`]] : []),
    ...jobs.filter(({ kind }) => kind !== "evaluate").map((job) => [jobName(job.kind), pageOfJob(job)]),
  ];
  return (
    <div className="py-1">
      {message}
      <p className="flex flex-wrap gap-x-3">
        {links.map(([label, href]) => (
          <Link key={href} className="link" href={href}>
            {label}
          </Link>
        ))}
      </p>
    </div>
  );
}
