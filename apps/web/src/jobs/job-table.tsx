import Link from "next/link";
import type { ReactNode } from "react";
import { graphql } from "../graphql/graphql";
import { PageInfo } from "../graphql/page-info";
import { useData } from "../graphql/use-data";
import { isActive, StatusBadge } from "../ui/badge";
import { Moment } from "../ui/moment";
import { PagedTable } from "../ui/paged-table";
import { usePaging } from "../ui/paging";
import { pageOfJob } from "./job-page";

const JobsQuery = graphql(
  `
  query JobsOfKind($datasetId: ID, $runId: ID, $projectId: ID, $kind: String!, $first: Int!, $after: String) {
    list: jobs(datasetId: $datasetId, runId: $runId, projectId: $projectId, kind: $kind, first: $first, after: $after) {
      nodes { id kind status input createdAt createdBy { name } project { id } datasetVersion { number dataset { id } } run { id model } }
      pageInfo { ...PageInfo }
      totalCount
    }
  }
`,
  [PageInfo],
);

const VERSION_COLUMN = {
  header: "Data version",
  numeric: true,
  secondary: true,
  cell: ({ datasetVersion }: { datasetVersion: { number: number } | null }) => datasetVersion?.number,
};

export interface JobTableProps {
  label: string;
  datasetId?: string;
  runId?: string;
  projectId?: string;
  kind: string;
  /** The jobs' pages lie under it. By default each has its usual page. */
  path?: string;
  name: (job: { input: unknown; run: { model: string } | null }) => string;
  empty: ReactNode;
}

/** The jobs of one kind of a dataset, a run or a project, the newest first. */
export function JobTable({ datasetId, runId, projectId, kind, path, name, ...table }: JobTableProps): ReactNode {
  const paging = usePaging(datasetId ?? runId ?? projectId ?? "");
  const result = useData(
    JobsQuery,
    { datasetId, runId, projectId, kind, ...paging.variables },
    { pollWhile: ({ list }) => list.nodes.some(({ status }) => isActive(status)) },
  );
  return (
    <PagedTable
      {...table}
      result={result}
      paging={paging}
      columns={[
        {
          header: "Name",
          cell: (job) => (
            <Link className="link" href={path ? `${path}/${job.id}` : pageOfJob(job)}>
              {name(job)}
            </Link>
          ),
        },
        { header: "Status", cell: ({ status }) => <StatusBadge status={status} /> },
        ...(datasetId ? [VERSION_COLUMN] : []),
        { header: "By", secondary: true, cell: ({ createdBy }) => createdBy?.name ?? "A schedule" },
        { header: "Started", cell: ({ createdAt }) => <Moment at={createdAt} /> },
      ]}
    />
  );
}
