import { describeColumn } from "@aftershock/questions/covariates/columns";
import { formatCount } from "@aftershock/report";
import type { ReactNode } from "react";
import { graphql, type ResultOf } from "../graphql/graphql";
import { Table } from "../ui/table";

export const ColumnSummary = graphql(`
  fragment ColumnSummary on ColumnSummary { name kind missing least mean most distinct categories { name count } }
`);

export type Column = ResultOf<typeof ColumnSummary>;

/** What each attribute or covariate holds. */
export function ColumnTable({ label, columns }: { label: string; columns: readonly Column[] }): ReactNode {
  return (
    <Table
      label={label}
      rows={columns}
      columns={[
        { header: "Name", cell: ({ name }) => name },
        { header: "Kind", secondary: true, cell: ({ kind }) => kind },
        { header: "Values", cell: describeColumn },
        { header: "Missing", numeric: true, cell: ({ missing }) => formatCount(missing) },
      ]}
    />
  );
}
