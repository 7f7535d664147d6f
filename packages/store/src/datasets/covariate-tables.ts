import { gunzipSync, gzipSync } from "node:zlib";
import {
  type Clock,
  type ColumnHeading,
  type CovariateTable,
  convertClock,
  kindOfColumn,
  makeColumn,
  summarizeCovariates,
} from "@aftershock/events";
import type { Prisma, CovariateTable as StoredCovariateTable } from "../generated/client";
import type { Database } from "../store";

/** A table's row without its values. */
export type CovariateTableRow = Omit<StoredCovariateTable, "bytes">;

/** In JSON a missing number is null. */
interface Contents extends Pick<CovariateTable, "end" | "holdsOn"> {
  starts: number[];
  columns: (ColumnHeading & { values: (number | string | null)[] })[];
}

export function saveCovariateTable(
  db: Database,
  owner: Pick<StoredCovariateTable, "projectId" | "createdById">,
  table: CovariateTable,
  clock: Clock,
): Promise<CovariateTableRow> {
  const { name, starts, end, holdsOn } = table;
  const columns = table.columns.map((column) => ({
    ...column,
    kind: kindOfColumn(column),
    values: [...column.values],
  }));
  const contents: Contents = { starts: [...starts], end, holdsOn, columns };
  const summary = summarizeCovariates(table, clock) as unknown as Prisma.InputJsonObject;
  const data = { ...owner, name, clock, summary, bytes: gzipSync(JSON.stringify(contents)) };
  return db.covariateTable.create({ data, omit: { bytes: true } });
}

/** A table with its times in the unit of `clock`. */
export async function loadCovariateTable(db: Database, id: string, clock: Clock): Promise<CovariateTable> {
  const row = await db.covariateTable.findUniqueOrThrow({ where: { id } });
  const { starts, columns, ...extent }: Contents = JSON.parse(gunzipSync(row.bytes).toString());
  const covariates = {
    id,
    name: row.name,
    starts: Float64Array.from(starts),
    ...extent,
    columns: columns.map((column) => makeColumn(column, starts.length, (index) => column.values[index])),
  };
  return (
    convertClock({ sequences: [], marks: [], clock: row.clock as Clock, covariates }, clock).covariates ?? covariates
  );
}
