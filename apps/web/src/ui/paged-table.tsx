import type { ReactNode } from "react";
import { Loaded } from "../graphql/loaded";
import type { DataResult } from "../graphql/use-data";
import { type Connection, Pager, type Paging } from "./paging";
import { Table, type TableProps } from "./table";

export interface PagedTableProps<Row> extends Omit<TableProps<Row>, "rows" | "rowKey"> {
  /** A query whose connection is aliased to `list`. */
  result: DataResult<{ list: Connection & { nodes: Row[] } }>;
  /** Without it only the first page is shown. */
  paging?: Paging;
}

/** One of the API's lists as a table, with its loading, error and empty states and its pager. */
export function PagedTable<Row extends { id: string }>({ result, paging, ...table }: PagedTableProps<Row>): ReactNode {
  return (
    <Loaded result={result}>
      {({ list }) => (
        <>
          <Table {...table} rows={list.nodes} rowKey={(row) => row.id} />
          {paging && <Pager paging={paging} connection={list} />}
        </>
      )}
    </Loaded>
  );
}
