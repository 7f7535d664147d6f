import { listNames } from "@aftershock/base";
import type { DataSource, ReadControl } from "../event-data";
import { type DataPreview, previewData } from "../read/preview";
import { type COLUMN_ROLES, parseReadOptions, READ_OPTION_FIELDS, type ReadOptions } from "../read-options";
import { isUnixFormat } from "../time/numeric-dates";
import { type GrowingData, readingZone } from "./dataset";
import { exportOptions, holdsExportColumns, sameColumns } from "./same-columns";
import { followingYear } from "./same-year";

/** How to read a further file of a dataset, up to the shaping that needs the whole of it. */
export interface SameReading {
  options: ReadOptions;
  /** Whether its sequences may be the dataset's own windows, and not the streams that those were cut from. */
  mayBeExport: boolean;
  /** Whether its marks are final, so that none is to be made from a position. */
  isExport: boolean;
  /** The roles whose column it lacks, and which are detected anew. */
  unplaced: (typeof COLUMN_ROLES)[number][];
  warnings: string[];
}

const LAYOUT = READ_OPTION_FIELDS.filter(({ group }) => group === "file").map(({ name }) => name);
/** What describes one file, or is done to the dataset as a whole. */
const NOT_CARRIED = ["start", "end", "unobserved", "holidays"] as const;
const WHOLE_DATASET = ["cut", "clusterMarks", "minMarkCount", "maxMarks"] as const;

/**
 * The options under which `source` reads as the dataset's first file did, with the `stated` ones in their place. A few
 * rows may not show what many did, so what was detected then is given now. The file may also be an export of the
 * dataset, or hold the same columns in another format.
 */
export async function sameReading(
  source: DataSource,
  dataset: GrowingData,
  stated: ReadOptions,
  { signal }: ReadControl = {},
): Promise<SameReading> {
  const { log, report } = dataset;
  const { clock } = log;
  const settled = (options: ReadOptions): ReadOptions =>
    parseReadOptions({
      dateOrder: report?.settings.dateOrder,
      ...options,
      timezone: readingZone(dataset),
      ...(clock.kind === "number" && { timeFormat: "number" }),
      ...without(stated, WHOLE_DATASET),
      timeUnit: clock.kind === "date" ? clock.unit : undefined,
    });
  const look = (options: ReadOptions): Promise<DataPreview> => previewData(source, options, { signal });
  const free = await look(only(stated, LAYOUT));
  const mayBeExport = stated.time === undefined && holdsExportColumns(free.header, log);
  const asExport = (): SameReading => {
    const options = settled(exportOptions(free.header, dataset));
    return { options, mayBeExport, isExport: true, unplaced: [], warnings: [] };
  };
  if (mayBeExport && (free.isExport || free.header.join() !== report?.header.join())) return asExport();

  const carried = without(dataset.options ?? {}, [...NOT_CARRIED, ...WHOLE_DATASET, ...LAYOUT, "timeFormat"]);
  const attempts: SameReading[] = [];
  for (const layout of layoutsToTry(dataset, free)) {
    const isFree = Object.keys(layout).length === 0;
    const { header, settings, rows } = isFree ? free : await look({ ...layout, ...only(stated, LAYOUT), time: "1" });
    const ignoresHeader = settings.header === "no" && free.settings.header === "yes";
    // Columns are taken by position only if they are as many, and no row of other names was passed over as a title.
    const isMisaligned =
      (settings.header === "no" && header.length !== report?.header.length) ||
      (ignoresHeader && rows[0]?.join() !== free.header.join());
    if (!isFree && (header.length === 0 || isMisaligned)) continue;
    const { options, unplaced, dropped } = sameColumns(
      { header, hasHeader: settings.header !== "no" },
      dataset,
      stated,
    );
    const warnings = dropped.length > 0 ? [`The file lacks the column for --where ${listNames(dropped)}.`] : [];
    for (const timeFormat of timeFormatsToTry(dataset)) {
      const attempt = settled({
        skipBadRows: dataset.options?.skipBadRows,
        ...carried,
        ...layout,
        ...options,
        timeFormat,
      });
      attempts.push({ options: attempt, mayBeExport, isExport: false, unplaced, warnings });
      if (unplaced.length > 0 && !isFree) break;
      const preview = await look(ignoresHeader ? { ...attempt, skipBadRows: false } : attempt);
      const hasRightClock = clock.kind === "number" || preview.settings.timeFormat !== "number";
      if (preview.problem !== undefined || !hasRightClock) continue;
      if (attempt.year !== undefined && stated.year === undefined) {
        attempt.year = await followingYear(log, attempt.year, (year) => look({ ...attempt, year }));
      }
      return attempts[attempts.length - 1];
    }
  }
  if (mayBeExport && (await look(asExport().options)).problem === undefined) return asExport();
  // Reading the file will now fail. The attempt that found the most columns gives the message that fits it best.
  return attempts.reduce((best, each) => (each.unplaced.length < best.unplaced.length ? each : best));
}

/** The first file's layout, then that without its header, then only what was said of it, then whatever this file has. */
function layoutsToTry({ options = {}, report }: GrowingData, free: DataPreview): ReadOptions[] {
  const given = only(options, LAYOUT);
  const detected = only(report?.settings ?? {}, [
    "inputFormat",
    "encoding",
    "delimiter",
    "decimal",
    "header",
    "layout",
  ]);
  // Unicode shows in the bytes themselves, whereas a code page is a guess that a few rows make worse.
  const isGuessed = (encoding = "utf-8"): boolean => !encoding.startsWith("utf-");
  const layouts = [{ ...detected, ...given }, { ...detected, ...given, header: "no" as const }, given, {}].map(
    (layout) =>
      isGuessed(free.settings.encoding) && isGuessed(layout.encoding) ? layout : without(layout, ["encoding"]),
  );
  return [...new Map(layouts.map((layout) => [JSON.stringify(layout), layout])).values()];
}

/** The unit of Unix times shows in their size, so a detected one is only the second try. */
function timeFormatsToTry({ options, report }: GrowingData): ReadOptions["timeFormat"][] {
  const format = options?.timeFormat ?? report?.settings.timeFormat;
  if (format === undefined || format === "number") return [undefined];
  return options?.timeFormat === undefined && isUnixFormat(format) ? [undefined, format] : [format, undefined];
}

function only(options: ReadOptions, names: readonly string[]): ReadOptions {
  return Object.fromEntries(Object.entries(options).filter(([name]) => names.includes(name)));
}

function without(options: ReadOptions, names: readonly string[]): ReadOptions {
  return Object.fromEntries(Object.entries(options).filter(([name]) => !names.includes(name)));
}
