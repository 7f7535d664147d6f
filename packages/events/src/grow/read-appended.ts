import { basename } from "node:path";
import { counted, InputError, quoted } from "@aftershock/base";
import { attributeHeadings } from "../attributes";
import { type DataSource, type LoadedData, partPrefix, type ReadControl, type ReadReport } from "../event-data";
import { countEvents, type EventLog } from "../event-log";
import { indicesIn, renumber } from "../prepare/align";
import { describeSpreading, detectResolution } from "../prepare/resolution";
import { NoEvents } from "../read/no-events";
import { ONE_EVENT_EACH } from "../read/observations";
import { partOfFile } from "../read/parts";
import { readData } from "../read/read-data";
import { ONLY_SEQUENCE } from "../read/row-event";
import { flagOf, parseReadOptions, type ReadOptions } from "../read-options";
import { markByCentres } from "../shape/cluster-marks";
import { setWindow } from "../shape/windows";
import { cellText } from "../table/table";
import { describeTime } from "../time/calendar";
import { carryOn } from "./carry-on";
import { overPeriods } from "./counted-periods";
import type { GrowingData } from "./dataset";
import { type SameReading, sameReading } from "./same-reading";
import { joinWindows, streamsOf } from "./streams";

/** A further file's events in the dataset's terms, ready for `appendEvents`. */
export interface AppendedFile {
  /** Undefined if the dataset's conditions leave none of the rows. */
  log?: EventLog;
  report?: ReadReport;
  /** What it was read with. */
  options: ReadOptions;
  warnings: string[];
}

/** Reads a further file of a dataset as its first was read, but for the options that are `given`. */
export async function readAppended(
  dataset: GrowingData,
  file: string | DataSource,
  given: ReadOptions = {},
  control: ReadControl = {},
): Promise<AppendedFile> {
  const source = typeof file === "string" ? { path: file } : file;
  const stated = parseReadOptions(given);
  for (const name of ["cut", "clusterMarks"] as const) {
    if (stated[name] === undefined || String(stated[name]) === String(dataset.options?.[name])) continue;
    throw new InputError(`${flagOf(name)} was settled when the dataset was imported. Leave it out, or import anew.`);
  }
  const reading = await sameReading(source, dataset, stated, control);
  const { options } = reading;
  const read = (choices: ReadOptions): Promise<LoadedData | NoEvents> =>
    readData(source, choices, control).catch((error) => (error instanceof NoEvents ? error : Promise.reject(error)));
  const events = await read(options);
  // Read once more with an event for each row, a file of counts also shows the periods in which nothing happened.
  const periods = (options.count ?? "none") === "none" ? undefined : await read({ ...options, count: "none" });
  const loaded = events instanceof NoEvents ? (periods ?? events) : events;
  if (loaded instanceof NoEvents && stated.where !== undefined) throw loaded;
  if (loaded instanceof NoEvents) return { options, warnings: [loaded.message] };
  const { report } = loaded;
  const name = source.name ?? ("path" in source ? basename(source.path) : "");
  const warnings = [
    ...reading.warnings,
    ...describeUnplaced(name, reading, dataset, report),
    ...warningsOfPiece(loaded),
  ];

  let log = reading.isExport ? withOwnNames(loaded.log, dataset.log) : loaded.log;
  if (stated.attribute === undefined) log = withOwnAttributes(log, dataset.log);
  const centres = dataset.report?.shaping?.centres;
  if (centres && !reading.isExport && log.space) log = markByCentres({ ...log, space: dataset.log.space }, centres);
  if (reading.mayBeExport) log = joinWindows(log, dataset);
  const origin = { name, hasSequences: report.columns.sequence !== undefined, stated };
  log = inOwnSequences(log, dataset, origin);
  if (periods && !(periods instanceof NoEvents)) {
    const rows = inOwnSequences(periods.log, dataset, origin);
    const observed = overPeriods(loaded === periods ? undefined : log, rows, streamsOf(dataset));
    log = observed.log;
    warnings.push(...observed.warnings);
  }
  const carried = carryOn(log, report, streamsOf(dataset));
  log = carried.log;
  warnings.push(...carried.warnings);
  const start = stated.start === undefined && !reading.isExport ? observedFrom(dataset) : undefined;
  if (start !== undefined) {
    const before = countEvents(log);
    log = setWindow(log, { start });
    const leftOut = before - countEvents(log);
    const advice = `when the dataset's observation began. Pass --start to move that`;
    if (leftOut > 0)
      warnings.push(`Left out ${counted(leftOut, "event")} before ${describeTime(start, log.clock)}, ${advice}.`);
  }
  return { log, report, options, warnings };
}

/** What the reader says of a log as a whole need not hold for the dataset that this one is a piece of. */
function warningsOfPiece({ log, report }: LoadedData): string[] {
  const ofWhole = [ONE_EVENT_EACH, describeSpreading(log, detectResolution(log))];
  return report.warnings.filter((warning) => !ofWhole.includes(warning));
}

function describeUnplaced(name: string, { unplaced }: SameReading, dataset: GrowingData, report: ReadReport): string[] {
  return unplaced.flatMap((role) => {
    const lack = `${name} has no column ${quoted(dataset.report?.columns[role] ?? dataset.options?.[role])}`;
    const taken = report.columns[role];
    if (taken !== undefined)
      return `${lack}, so ${quoted(taken)} was read in its place. Pass ${flagOf(role)} to name another.`;
    return role === "eventId" ? `${lack}, so its events have no ids, and a revised one counts as new.` : [];
  });
}

/** A file loses the blanks and invisible characters around a name, which must not make a new mark or sequence of it. */
function withOwnNames(log: EventLog, own: EventLog): EventLog {
  const restoring = (names: string[]): ((name: string) => string) => {
    const originals = new Map([
      ...names.map((name) => [cellText(name), name] as const),
      ...names.map((name) => [name, name] as const),
    ]);
    return (name) => originals.get(name) ?? name;
  };
  const ownId = restoring(own.sequences.map(({ id }) => id));
  const sequences = log.sequences.map((sequence) => ({ ...sequence, id: ownId(sequence.id) }));
  return renameMarks({ ...log, sequences }, restoring(own.marks));
}

/** The dataset's attributes were read in its order, from columns that may be spelt otherwise or have no names. */
function withOwnAttributes(log: EventLog, own: EventLog): EventLog {
  const headings = attributeHeadings(own.sequences);
  const sequences = log.sequences.map((sequence) => {
    const attributes = sequence.attributes?.map(({ name, values }, index) => ({
      name: headings[index]?.name ?? name,
      values,
    }));
    return attributes ? { ...sequence, attributes } : sequence;
  });
  return { ...log, sequences };
}

/** Marks that get one name become one mark. */
export function renameMarks(log: EventLog, rename: (mark: string) => string): EventLog {
  const names = log.marks.map(rename);
  const marks = [...new Set(names)];
  const table = indicesIn(marks, names);
  return { ...log, marks, sequences: log.sequences.map((sequence) => renumber(sequence, table)) };
}

/** A file that names no sequences continues the only one, and a train, dev or test file continues its part. */
function inOwnSequences(
  log: EventLog,
  dataset: GrowingData,
  { name, hasSequences, stated }: { name: string; hasSequences: boolean; stated: ReadOptions },
): EventLog {
  const ids = streamsOf(dataset).sequences.map(({ id }) => id);
  const renamed = (rename: (id: string) => string): EventLog => ({
    ...log,
    sequences: log.sequences.map((sequence) => ({ ...sequence, id: rename(sequence.id) })),
  });
  const part = partOfFile(name);
  const prefix = part && partPrefix(part);
  if (prefix && ids.some((id) => id.startsWith(prefix)))
    return renamed((id) => (id.startsWith(prefix) ? id : prefix + id));
  const isNameUnknown =
    dataset.options?.cut !== undefined && !dataset.report?.shaping?.stream && ids.join() === ONLY_SEQUENCE;
  if (ids.length === 1 && log.sequences.length === 1 && (!hasSequences || isNameUnknown)) return renamed(() => ids[0]);
  if (isNameUnknown && !log.sequences.some(({ id }) => id === ONLY_SEQUENCE)) {
    throw new InputError(
      `${name} has several sequences, and the dataset did not keep the name of the one that it was cut from. Pick it with --where.`,
    );
  }
  if (hasSequences || stated.sequence === "none" || (ids.includes(ONLY_SEQUENCE) && !dataset.report?.columns.sequence))
    return log;
  throw new InputError(
    `${name} does not say which of the dataset's ${counted(ids.length, "sequence")} its events belong to. Name that column with --sequence.`,
  );
}

/** Where `start` was given for the first file, as it now stands on the dataset's clock. */
function observedFrom(dataset: GrowingData): number | undefined {
  if (dataset.options?.start === undefined) return undefined;
  const start = dataset.log.sequences.reduce(
    (earliest, { window, times }) => Math.min(earliest, window?.start ?? Infinity, times[0] ?? Infinity),
    Infinity,
  );
  return Number.isFinite(start) ? start : undefined;
}
