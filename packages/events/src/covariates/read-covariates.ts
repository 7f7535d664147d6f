import { counted, InputError } from "@aftershock/base";
import type { DataSource, LoadedData, ReadReport } from "../event-data";
import type { Clock, CovariateTable } from "../event-log";
import { openFiles } from "../formats/open-files";
import { LIMITS } from "../limits";
import type { CellProblem, RowEvent } from "../read/row-event";
import { RowReader } from "../read/row-reader";
import { Sample } from "../read/sample";
import { gatherSources } from "../read/sources";
import { AmbiguousDates } from "../read/times/date-order";
import { parseReadOptions, type ReadOptions } from "../read-options";
import { Findings, type Row } from "../table/table";
import { type CovariateRow, layRows } from "./lay-rows";
import { openRowTimes } from "./row-times";
import { describeShortSpan } from "./tables";
import { ValueColumns } from "./value-columns";

/** The events that a table is read for: their clock and, if they came from a file, how that was read. */
export interface CovariateFrame {
  clock: Clock;
  settings?: ReadReport["settings"];
}

/**
 * Reads a table of covariates in any format that events come in: a time column, or `from` and `to`, and then numbers,
 * yes and no, or categories. Times with no offset are in the zone of the events. Throws an `InputError` for rows that
 * overlap or cannot be read, and warns of holes and of another zone.
 */
export async function readCovariates(
  source: string | DataSource,
  frame: CovariateFrame,
): Promise<{ table: CovariateTable; warnings: string[] }> {
  const { skipBadRows, dateOrder } = frame.settings ?? {};
  try {
    return await readTable(source, frame, { skipBadRows }).catch((error) =>
      error instanceof AmbiguousDates && dateOrder
        ? readTable(source, frame, { skipBadRows, dateOrder })
        : Promise.reject(error),
    );
  } catch (error) {
    if (error instanceof InputError) error.message = `Covariates: ${error.message.replace("no events", "no rows")}`;
    throw error;
  }
}

async function readTable(
  source: string | DataSource,
  frame: CovariateFrame,
  given: ReadOptions,
): Promise<{ table: CovariateTable; warnings: string[] }> {
  const options = parseReadOptions({ ...given, layout: "rows" });
  const findings = new Findings();
  const { groups } = await gatherSources(source);
  const file = await openFiles(groups[0], options, findings);
  const sample = await Sample.of(file);
  const times = await openRowTimes(sample, frame, options, findings);
  const values = new ValueColumns(sample, times.columns, findings);

  const event: RowEvent = { time: 0, numbers: new Float64Array(0) };
  let latest: Omit<CovariateRow, "line">;
  const read = (row: Row): RowEvent | CellProblem => {
    const span = times.read(row);
    if ("reason" in span) return span;
    const cells = values.read(row);
    if ("reason" in cells) return cells;
    latest = { ...span, cells };
    return event;
  };
  const plan = { required: times.columns, read, keeps: () => true, finish: times.finish };
  const reader = new RowReader(file, plan, options, findings);
  const rows: CovariateRow[] = [];
  for await (const batch of file.batches()) {
    reader.read(batch, (_, line) => rows.push({ ...latest, line }));
    if (rows.length > LIMITS.covariateRows) {
      throw new InputError(
        `${file.name} has more than ${counted(LIMITS.covariateRows, "row")}, which is the limit. Average it by the hour or the day.`,
      );
    }
  }
  reader.finish();
  if (rows.length === 0) throw new InputError(`${file.name} holds no rows.`);
  const { rows: laid, ...extent } = layRows(rows, { name: file.name, unit: file.unit, clock: frame.clock }, findings);
  const table = {
    name: file.name,
    starts: Float64Array.from(laid, ({ start }) => start),
    ...extent,
    columns: values.columnsOf(laid, frame.clock),
  };
  return { table, warnings: findings.warnings.map((warning) => `Covariates: ${warning}`) };
}

/** Data with the covariates of a file, and with a warning in its report for whatever is amiss between the two. */
export async function addCovariates(data: LoadedData, source: string | DataSource): Promise<LoadedData> {
  const { report } = data;
  const { table, warnings } = await readCovariates(source, { clock: data.log.clock, settings: report.settings });
  const log = { ...data.log, covariates: table };
  return {
    ...data,
    log,
    report: { ...report, warnings: report.warnings.concat(warnings, describeShortSpan(log) ?? []) },
  };
}
