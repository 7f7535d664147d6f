import Link from "next/link";
import type { ReactNode } from "react";
import { graphql, type ResultOf } from "../graphql/graphql";
import { useData } from "../graphql/use-data";
import { isActive, StatusBadge } from "../ui/badge";
import { Card } from "../ui/card";
import { Moment } from "../ui/moment";
import { Table } from "../ui/table";
import { jobName } from "./job-names";

const ResultsQuery = graphql(`
  query RecentResults($projectId: ID!) {
    jobs(projectId: $projectId, first: 6) {
      nodes { id kind status createdAt project { id } run { id name } datasetVersion { dataset { name } } }
    }
  }
`);

type Job = ResultOf<typeof ResultsQuery>["jobs"]["nodes"][number];

function pageOf({ id, kind, run, project }: Job): string {
  if (kind === "analysis") return `/reports/${id}`;
  if (kind === "changepoints") return `/change-points/${id}`;
  return `${run ? `/runs/${run.id}` : `/projects/${project.id}`}/${kind === "sample" ? "map" : kind}?job=${id}`;
}

/** A project's latest forecasts, reports and other jobs. It is left out until there is one. */
export function RecentResults({ projectId }: { projectId: string }): ReactNode {
  const { data } = useData(
    ResultsQuery,
    { projectId },
    { pollWhile: ({ jobs }) => jobs.nodes.some(({ status }) => isActive(status)) },
  );
  if (!data?.jobs.nodes.length) return null;
  return (
    <Card flush title="Recent results">
      <Table
        label="Recent results"
        rows={data.jobs.nodes}
        rowKey={({ id }) => id}
        columns={[
          {
            header: "Result",
            cell: (job) => (
              <Link className="link" href={pageOf(job)}>
                {jobName(job.kind)}
              </Link>
            ),
          },
          {
            header: "Of",
            cell: ({ run, datasetVersion }) => run?.name ?? datasetVersion?.dataset.name ?? "A named process",
          },
          { header: "Status", cell: ({ status }) => <StatusBadge status={status} /> },
          { header: "Started", numeric: true, secondary: true, cell: ({ createdAt }) => <Moment at={createdAt} /> },
        ]}
      />
    </Card>
  );
}
