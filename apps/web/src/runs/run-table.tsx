import { formatScore, formatSeconds, NO_VALUE } from "@aftershock/report";
import { Activity } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { Tags } from "../collaboration/labels";
import { graphql, type ResultOf, type VariablesOf } from "../graphql/graphql";
import { PageInfo } from "../graphql/page-info";
import { useData } from "../graphql/use-data";
import { isActive, StatusBadge } from "../ui/badge";
import { Moment } from "../ui/moment";
import { PagedTable } from "../ui/paged-table";
import { usePaging } from "../ui/paging";
import { Empty } from "../ui/states";
import type { Column } from "../ui/table";
import { setParams, useParam } from "../ui/url-state";
import { type Selection, selectionColumn } from "./selection";

const RunsQuery = graphql(
  `
  query Runs($projectId: ID, $datasetId: ID, $search: String, $models: [String!], $statuses: [Status!], $tags: [String!], $orderBy: RunOrder, $direction: Direction, $first: Int!, $after: String) {
    list: runs(projectId: $projectId, datasetId: $datasetId, search: $search, models: $models, statuses: $statuses, tags: $tags, orderBy: $orderBy, direction: $direction, first: $first, after: $after) {
      nodes { id name tags status model objective testLogLikelihood seconds createdAt dataset { id name } }
      pageInfo { ...PageInfo }
      totalCount
    }
  }
`,
  [PageInfo],
);

type Variables = VariablesOf<typeof RunsQuery>;
type Row = ResultOf<typeof RunsQuery>["list"]["nodes"][number];
type Order = NonNullable<Variables["orderBy"]>;
export type RunFilter = Omit<Variables, "first" | "after" | "orderBy" | "direction">;

export interface RunTableProps {
  filter: RunFilter;
  /** Shows only the latest few, with no pager and no sorting. */
  brief?: boolean;
  selection?: Selection;
}

/** A list of runs, which keeps itself current while any of them is under way. */
export function RunTable({ filter, brief, selection }: RunTableProps): ReactNode {
  const orderBy = (useParam("order") || "CREATED_AT") as Order;
  const direction = useParam("direction") === "ASC" ? "ASC" : "DESC";
  const paging = usePaging([filter, orderBy, direction], brief ? 6 : 25);
  const result = useData(
    RunsQuery,
    { ...filter, orderBy, direction, ...paging.variables },
    { pollWhile: ({ list }) => list.nodes.some(({ status }) => isActive(status)) },
  );
  function sortBy(order: Order, first: typeof direction): Column<Row>["sort"] {
    if (brief) return undefined;
    if (order !== orderBy) return { onSort: () => setParams({ order, direction: first }) };
    return {
      direction: direction === "ASC" ? "ascending" : "descending",
      onSort: () => setParams({ order, direction: direction === "ASC" ? "DESC" : "ASC" }),
    };
  }
  const columns: (Column<Row> | false | undefined)[] = [
    selection && selectionColumn(selection, (run) => run),
    {
      header: "Name",
      sort: sortBy("NAME", "ASC"),
      cell: ({ id, name, tags }) => (
        <>
          <Link className="link" href={`/runs/${id}`}>
            {name}
          </Link>{" "}
          <Tags tags={tags} />
        </>
      ),
    },
    { header: "Status", cell: ({ status }) => <StatusBadge status={status} /> },
    !brief && {
      header: "Model",
      secondary: true,
      sort: sortBy("MODEL", "ASC"),
      cell: ({ model, objective }) => (objective === "mle" ? model : `${model} by ${objective}`),
    },
    !brief &&
      !filter.datasetId && {
        header: "Dataset",
        secondary: true,
        cell: ({ dataset }) =>
          dataset ? (
            <Link className="hover:underline" href={`/datasets/${dataset.id}`}>
              {dataset.name}
            </Link>
          ) : (
            NO_VALUE
          ),
      },
    {
      header: "Test LL",
      hint: "Test log-likelihood, in nats per event. Higher is better.",
      numeric: true,
      sort: sortBy("TEST_LOG_LIKELIHOOD", "DESC"),
      cell: (run) => formatScore(run.testLogLikelihood),
    },
    {
      header: "Duration",
      numeric: true,
      secondary: true,
      sort: sortBy("SECONDS", "ASC"),
      cell: ({ seconds }) => formatSeconds(seconds),
    },
    {
      header: "Started",
      numeric: true,
      secondary: true,
      sort: sortBy("CREATED_AT", "DESC"),
      cell: ({ createdAt }) => <Moment at={createdAt} />,
    },
  ];
  const isFiltered = Boolean(filter.search || filter.models || filter.statuses || filter.tags);
  return (
    <PagedTable
      label="Runs"
      result={result}
      paging={brief ? undefined : paging}
      empty={
        <Empty icon={Activity} title={isFiltered ? "No run matches" : "No runs yet"}>
          {!isFiltered && "A run fits one model to a dataset, and scores it on events that it has not seen."}
        </Empty>
      }
      columns={columns.filter((column) => !!column)}
    />
  );
}
