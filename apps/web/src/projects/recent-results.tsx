import Link from "next/link";
import type { ReactNode } from "react";
import { graphql } from "../graphql/graphql";
import { useData } from "../graphql/use-data";
import { pageOfJob } from "../jobs/job-page";
import { isActive, StatusBadge } from "../ui/badge";
import { Card } from "../ui/card";
import { Moment } from "../ui/moment";
import { Table } from "../ui/table";
import { jobName } from "./job-names";

const ResultsQuery = graphql(`
  query RecentResults($projectId: ID!) {
    jobs(projectId: $projectId, first: 6) {
      nodes { id kind status createdAt project { id } run { id name } datasetVersion { dataset { id name } } }
    }
  }
`);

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
              <Link className="link" href={pageOfJob(job)}>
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
