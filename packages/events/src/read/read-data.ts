import { counted, InputError, listNames } from "@aftershock/base";
import type { DataSource, LoadedData, ReadControl, Shaping } from "../event-data";
import { countEvents, type EventLog } from "../event-log";
import { type FileGroup, storedSize } from "../formats/open-files";
import { LIMITS } from "../limits";
import { countTies, describeSpreading, detectResolution } from "../prepare/resolution";
import { parseReadOptions, type ReadOptions } from "../read-options";
import { clusterCentres, markByCentres } from "../shape/cluster-marks";
import { foldRareMarks } from "../shape/fold-marks";
import { cutIntoWindows } from "../shape/windows";
import { fileWarnings } from "../table/table";
import { parseDuration } from "../time/clock";
import { NoEvents, NoRows } from "./no-events";
import { observe } from "./observations";
import { keepObserved } from "./observed-time";
import { findPartition, joinParts } from "./parts";
import { quietFile } from "./quiet-file";
import { type FileEvents, readFile } from "./read-file";
import { gatherSources } from "./sources";
import { AmbiguousDates } from "./times/date-order";

/**
 * Reads and shapes a file of any supported format, or a folder, zip or list of files. Files named train, dev and test
 * keep their split, and other files with one header are read as one table.
 * Throws `InputError` where the data is bad or ambiguous, naming the place and the option that would settle it.
 */
export async function readData(
  data: string | DataSource | DataSource[],
  given: ReadOptions = {},
  control: ReadControl = {},
): Promise<LoadedData> {
  const options = parseReadOptions(given);
  if (options.binMarks !== undefined && options.clusterMarks !== undefined) {
    throw new InputError("--bin-marks and --cluster-marks both make the marks. Pass only one of them.");
  }
  const { groups, warnings: sourceWarnings } = await gatherSources(data, control.signal);
  const files = await readFiles(groups, options, control).catch((error) => {
    const isQuiet = control.mayBeQuiet && groups.length === 1 && (options.start ?? options.end) !== undefined;
    if (error instanceof NoRows && isQuiet) return [quietFile(groups[0].name, options)];
    throw error;
  });
  const [{ format, header, columns, settings, unused, alternatives }] = files;
  const parts = groups.flatMap(({ part }, index) => (part ? [{ ...files[index], part }] : []));
  const joined = parts.length > 0 ? joinParts(parts) : { log: files[0].log };
  const sum = (count: keyof FileEvents["rows"]): number => files.reduce((total, { rows }) => total + rows[count], 0);
  if (countEvents(joined.log) === 0 && sum("read") > 0)
    throw new NoEvents(`No row of ${files[0].name} passes --where ${listNames(options.where ?? [])}.`);

  const observed = keepObserved(joined.log, { ...settings, timezone: undefined, ...options }, control.mayBeQuiet);
  const outsideWindow = countEvents(joined.log) - countEvents(observed);
  const shaping = shapingOf(observed, options);
  const { log, partition } = findPartition({ ...joined, log: shape(observed, options, shaping) });
  const resolution = detectResolution(log);
  const warnings = [
    ...sourceWarnings,
    ...fileWarnings(files),
    outsideWindow > 0 &&
      `Left out ${counted(outsideWindow, "event")} outside the observation window${log.unobserved ? " or in unobserved spans" : ""}.`,
    partition?.train === 0 && "There is no training part.",
    ...observe(log),
    describeSpreading(log, resolution),
  ].filter((warning) => typeof warning === "string");
  const timeUnit = log.clock.kind === "date" ? log.clock.unit : undefined;
  const report = {
    format,
    header,
    columns,
    settings: parseReadOptions({ ...settings, timeUnit }),
    options: parseReadOptions({ ...files[0].options, timeUnit }),
    unused,
    alternatives,
    rows: { read: sum("read"), bad: sum("bad"), filtered: sum("filtered"), outsideWindow },
    ties: countTies(log),
    resolution: resolution.rounded ? resolution.step : null,
    ...(shaping && { shaping }),
    warnings,
  };
  return { log, ...(partition && { partition }), report };
}

/**
 * The parts of a split share an order of day and month, so one whose dates are ambiguous takes another's. Likewise
 * plain numbers in the first stay plain in the later ones, whatever range they have reached by then.
 */
async function readFiles(
  groups: FileGroup[],
  options: ReadOptions,
  { signal, onProgress }: ReadControl,
): Promise<FileEvents[]> {
  const totalBytes = groups.reduce((sum, group) => sum + storedSize(group), 0);
  const done = { bytes: 0, rows: 0 };
  const files: FileEvents[] = [];
  const read = async (index: number): Promise<void> => {
    const dateOrder = files.find((file) => file?.settings.dateOrder)?.settings.dateOrder;
    const timeFormat = files[0]?.settings.timeFormat === "number" ? "number" : undefined;
    files[index] = await readFile(
      groups[index],
      { ...parseReadOptions({ dateOrder, timeFormat }), ...options },
      {
        signal,
        onProgress: ({ bytes, rows }) =>
          onProgress?.({ bytes: done.bytes + bytes, totalBytes, rows: done.rows + rows }),
      },
    );
    done.bytes += storedSize(groups[index]);
    done.rows += files[index].rows.read;
  };
  for (const index of groups.keys()) {
    await read(index).catch((error) =>
      error instanceof AmbiguousDates && groups.length > 1 ? undefined : Promise.reject(error),
    );
  }
  for (const index of groups.keys()) if (!files[index]) await read(index);
  return files;
}

function shapingOf(log: EventLog, { clusterMarks, cut }: ReadOptions): Shaping | undefined {
  const shaping = {
    ...(clusterMarks !== undefined && { centres: clusterCentres(log, clusterMarks) }),
    ...(cut !== undefined && log.sequences.length === 1 && { stream: log.sequences[0].id }),
  };
  return Object.keys(shaping).length > 0 ? shaping : undefined;
}

function shape(observed: EventLog, options: ReadOptions, { centres }: Shaping = {}): EventLog {
  let log = centres ? markByCentres(observed, centres) : observed;
  if (options.minMarkCount !== undefined || options.maxMarks !== undefined) {
    log = foldRareMarks(log, { minCount: options.minMarkCount, maxMarks: options.maxMarks });
  }
  if (log.marks.length > LIMITS.marks) {
    throw new InputError(
      `There are more than ${counted(LIMITS.marks, "mark")}, which is the limit. Fold more of them with --max-marks.`,
    );
  }
  return options.cut === undefined ? log : cutIntoWindows(log, parseDuration(options.cut, log.clock, "--cut"));
}
