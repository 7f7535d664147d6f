import { renderCsv, type TableView, tableText } from "@aftershock/report";
import { Download } from "lucide-react";
import { type ReactNode, useMemo } from "react";
import { type QuerySource, ShowQuery } from "../graphql/show-query";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { downloadText } from "../ui/download";
import { Empty } from "../ui/states";
import { type Column, Table } from "../ui/table";
import { useZone } from "../zones/zone";

/** The most rows on a page, unless the table sets fewer. The download holds them all. */
const MOST_ROWS = 1000;

export interface TableCardProps {
  table: TableView;
  source?: QuerySource;
  controls?: ReactNode;
  /** A last column of buttons. `cell` is given the row's index in `table.rows`. */
  rowAction?: { header: string; cell: (index: number) => ReactNode };
}

export function TableCard({ table, source, controls, rowAction }: TableCardProps): ReactNode {
  const zone = useZone();
  const { title, description, columns, rows, indexes } = useMemo(
    () => tableText({ ...table, limit: Math.min(table.limit ?? MOST_ROWS, MOST_ROWS) }, { zone }),
    [table, zone],
  );
  if (rows.length === 0 && !table.empty) return null;
  const shown = columns.map(
    ({ heading, numeric }, column): Column<number> => ({ header: heading, numeric, cell: (row) => rows[row][column] }),
  );
  if (rowAction) shown.push({ ...rowAction, unlabelled: true, cell: (row) => rowAction.cell(indexes[row]) });
  const download = () => downloadText(title, "csv", "text/csv", renderCsv(table, "\r\n"));
  const actions = (
    <>
      {controls}
      <div className="-mr-2 flex">
        {source && <ShowQuery source={source} />}
        {rows.length > 0 && (
          <Button variant="quiet" icon={Download} label={`Download ${title} (CSV)`} onClick={download} />
        )}
      </div>
    </>
  );
  return (
    <Card flush title={title} description={description} actions={actions}>
      <Table label={title} rows={[...rows.keys()]} columns={shown} empty={<Empty title={table.empty ?? ""} />} />
    </Card>
  );
}
