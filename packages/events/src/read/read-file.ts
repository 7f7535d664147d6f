import { setImmediate as nextTurn } from "node:timers/promises";
import { InputError } from "@aftershock/base";
import type { ReadControl, ReadReport } from "../event-data";
import type { EventLog } from "../event-log";
import { type FileGroup, openFiles, storedSize } from "../formats/open-files";
import { parseReadOptions, type ReadOptions } from "../read-options";
import { Findings } from "../table/table";
import { LogBuilder } from "./log-builder";
import { warnOfShortSequences } from "./observations";
import { type ColumnNames, makePlan } from "./plan";
import { RowReader } from "./row-reader";
import { Sample } from "./sample";

/** One table's events before shaping. */
export interface FileEvents extends Omit<ReadReport, "ties" | "resolution" | "rows"> {
  name: string;
  log: EventLog;
  rows: RowReader["counts"];
}

export async function readFile(
  group: FileGroup,
  options: ReadOptions,
  { signal, onProgress }: ReadControl,
): Promise<FileEvents> {
  const findings = new Findings();
  const table = await openFiles(group, options, findings);
  const sample = await Sample.of(table);
  const columns: ColumnNames = {};
  const plan = await makePlan(sample, options, findings, columns);
  const reader = new RowReader(table, plan, options, findings);
  const builder = new LogBuilder(table, plan, columns, options, findings);
  const totalBytes = storedSize(group);
  for await (const batch of table.batches()) {
    reader.read(batch, (event, line) => builder.add(event, line));
    const rows = reader.counts.read;
    const share = table.totalRows ? Math.min(1, rows / table.totalRows) : table.shareRead?.();
    const done = share === undefined ? group.files[0].stored.position : Math.round(totalBytes * share);
    await onProgress?.({ bytes: done, totalBytes, rows });
    await nextTurn();
    signal?.throwIfAborted();
  }
  reader.finish();
  if (reader.counts.read === 0) throw new InputError(`${table.name} holds no events.`);
  const { name, format, header } = table;
  const idColumn = columns.eventId;
  const log = builder.build(reader.counts.filtered === 0);
  if (options.sequence === undefined) warnOfShortSequences(log, columns, findings);
  return {
    name,
    log,
    format,
    header,
    columns,
    settings: findings.settings,
    options: resolvedOptions(options, findings, columns),
    unused: columns.eventId === undefined && idColumn !== undefined ? [...findings.unused, idColumn] : findings.unused,
    alternatives: findings.alternatives,
    warnings: findings.warnings,
    rows: reader.counts,
  };
}

function resolvedOptions(given: ReadOptions, { settings, roles }: Findings, columns: ColumnNames): ReadOptions {
  return parseReadOptions({
    layout: "rows",
    ...given,
    ...settings,
    ...roles,
    ...(columns.eventId === undefined && { eventId: "none" }),
    // UTC is only assumed, and naming it would give the clock a zone.
    timezone: given.timezone,
    start: undefined,
    end: undefined,
    unobserved: undefined,
  });
}
