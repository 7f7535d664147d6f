import Link from "next/link";
import type { ReactNode } from "react";
import { graphql } from "../graphql/graphql";
import { PageInfo } from "../graphql/page-info";
import { useData } from "../graphql/use-data";
import { isActive, StatusBadge } from "../ui/badge";
import { Moment } from "../ui/moment";
import { PagedTable } from "../ui/paged-table";
import { usePaging } from "../ui/paging";

const JobsQuery = graphql(
  `
  query DatasetJobs($datasetId: ID!, $kind: String!, $first: Int!, $after: String) {
    list: jobs(datasetId: $datasetId, kind: $kind, first: $first, after: $after) {
      nodes { id status input createdAt createdBy { name } datasetVersion { number } run { model } }
      pageInfo { ...PageInfo }
      totalCount
    }
  }
`,
  [PageInfo],
);

export interface JobTableProps {
  label: string;
  datasetId: string;
  kind: string;
  /** The jobs' pages lie under it. */
  path: string;
  name: (job: { input: unknown; run: { model: string } | null }) => string;
  empty: ReactNode;
}

/** The jobs of one kind that read a dataset, the newest first. */
export function JobTable({ datasetId, kind, path, name, ...table }: JobTableProps): ReactNode {
  const paging = usePaging(datasetId);
  const result = useData(
    JobsQuery,
    { datasetId, kind, ...paging.variables },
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
            <Link className="link" href={`${path}/${job.id}`}>
              {name(job)}
            </Link>
          ),
        },
        { header: "Status", cell: ({ status }) => <StatusBadge status={status} /> },
        {
          header: "Data version",
          numeric: true,
          secondary: true,
          cell: ({ datasetVersion }) => datasetVersion?.number,
        },
        { header: "By", secondary: true, cell: ({ createdBy }) => createdBy?.name ?? "A schedule" },
        { header: "Started", cell: ({ createdAt }) => <Moment at={createdAt} /> },
      ]}
    />
  );
}
