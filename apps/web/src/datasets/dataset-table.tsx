import { formatCount } from "@aftershock/report";
import { Database } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { Tags } from "../collaboration/labels";
import { graphql, type VariablesOf } from "../graphql/graphql";
import { PageInfo } from "../graphql/page-info";
import { useData } from "../graphql/use-data";
import { Card } from "../ui/card";
import { Moment } from "../ui/moment";
import { PagedTable } from "../ui/paged-table";
import { usePaging } from "../ui/paging";
import { Empty } from "../ui/states";

const DatasetsQuery = graphql(
  `
  query Datasets($projectId: ID, $sharedWithTeamId: ID, $search: String, $tags: [String!], $first: Int!, $after: String) {
    list: datasets(projectId: $projectId, sharedWithTeamId: $sharedWithTeamId, search: $search, tags: $tags, first: $first, after: $after) {
      nodes { id name tags updatedAt version { eventCount sequenceCount } }
      pageInfo { ...PageInfo }
      totalCount
    }
  }
`,
  [PageInfo],
);

export interface DatasetTableProps {
  filter: Omit<VariablesOf<typeof DatasetsQuery>, "first" | "after">;
  /** Shows only the latest few, with no pager. */
  brief?: boolean;
}

export function DatasetTable({ filter, brief }: DatasetTableProps): ReactNode {
  const paging = usePaging(filter, brief ? 5 : 25);
  const result = useData(DatasetsQuery, { ...filter, ...paging.variables }, { pollWhile: () => true });
  const isFiltered = Boolean(filter.search || filter.tags?.length);
  return (
    <PagedTable
      label="Datasets"
      result={result}
      paging={brief ? undefined : paging}
      empty={
        <Empty icon={Database} title={isFiltered ? "No dataset matches" : "No datasets yet"}>
          {!isFiltered && "Upload a file with one row for each event."}
        </Empty>
      }
      columns={[
        {
          header: "Name",
          cell: ({ id, name, tags }) => (
            <>
              <Link className="link" href={`/datasets/${id}`}>
                {name}
              </Link>{" "}
              <Tags tags={tags} />
            </>
          ),
        },
        { header: "Events", numeric: true, cell: ({ version }) => formatCount(version.eventCount) },
        {
          header: "Sequences",
          numeric: true,
          secondary: true,
          cell: ({ version }) => formatCount(version.sequenceCount),
        },
        { header: "Updated", numeric: true, secondary: true, cell: ({ updatedAt }) => <Moment at={updatedAt} /> },
      ]}
    />
  );
}

/** The datasets that other teams have shared with this one. It is left out where there are none. */
export function SharedDatasets({ team }: { team: { id: string; name: string } }): ReactNode {
  const filter = { sharedWithTeamId: team.id };
  const { data } = useData(DatasetsQuery, { ...filter, first: 25 });
  if (!data?.list.totalCount) return null;
  return (
    <Card
      flush
      title={`Shared with ${team.name}`}
      description="Datasets of other teams. You can fit models to them, but not change them."
    >
      <DatasetTable filter={filter} />
    </Card>
  );
}
