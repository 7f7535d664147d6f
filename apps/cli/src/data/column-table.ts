import type { ColumnSummary } from "@aftershock/events";
import { describeColumn } from "@aftershock/questions/covariates/columns";
import { formatTable } from "../output";

/** What each attribute or covariate holds. */
export function columnTable(heading: string, columns: ColumnSummary[]): string {
  return formatTable(
    [heading, "Kind", "Values", "Missing"],
    columns.map((column) => [column.name, column.kind, describeColumn(column), column.missing]),
  );
}
