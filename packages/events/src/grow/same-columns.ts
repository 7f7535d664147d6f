import { attributeHeadings } from "../attributes";
import { type EventLog, UNMARKED } from "../event-log";
import { COLUMN_ROLES, type ColumnRole, type ReadOptions } from "../read-options";
import { parseBins } from "../shape/bins";
import { findColumn } from "../table/column-names";
import { DEGREE_COLUMNS, ID_COLUMN } from "../table/export-header";
import { exportColumns, exportedName } from "../write/export-columns";
import type { GrowingData } from "./dataset";

/** The roles that are found together: naming one of them anew sets the others free. */
const PARTNERS: ColumnRole[][] = [
  ["time", "date", "gap"],
  ["x", "y", "z", "position", "place"],
];

/** Whether a header is that of an export of this log. EasyTPP files always have a sequence and a mark. */
export function holdsExportColumns(header: string[], log: EventLog): boolean {
  const names = exportColumns(log).map(({ name }) => name);
  const allowed = [...names, "sequence", "mark", ID_COLUMN, ...DEGREE_COLUMNS];
  return (
    names.every((name) => name === ID_COLUMN || header.includes(name)) && header.every((name) => allowed.includes(name))
  );
}

/** How to read such a file. Its marks are made already, and of the conditions those hold whose columns it kept. */
export function exportOptions(header: string[], { log, options, report }: GrowingData): ReadOptions {
  const columnOf = (role: string): string => (role === "eventId" ? ID_COLUMN : role);
  const roles = COLUMN_ROLES.map((role) => [role, header.includes(columnOf(role)) ? columnOf(role) : "none"]);
  const roleOf = (name: string): string | undefined =>
    (["x", "y", "z", "magnitude"] as const).find(
      (role) => header.includes(role) && (role === name || report?.columns[role] === name),
    );
  const where = (options?.where ?? []).flatMap((condition) => withColumn(condition, roleOf) ?? []);
  return {
    ...Object.fromEntries(roles),
    attribute: attributeOption(log, exportedName),
    ...(log.marks.join() === UNMARKED && { mark: "none" }),
    ...(log.space?.kind === "euclidean" && { coordinates: "euclidean" }),
    ...(where.length > 0 && { where }),
  };
}

/** The dataset's attributes with their kinds, which a few rows might not show, in the columns that `locate` gives. */
function attributeOption({ sequences }: EventLog, locate: (name: string) => string | undefined): string[] | undefined {
  const entries = attributeHeadings(sequences).map(({ name, kind }) => `${locate(name) ?? name}:${kind}`);
  return entries.length > 0 ? entries : undefined;
}

export interface SameColumns {
  /** Every role, as a column of the new file or "none". Those that are undefined are to be detected. */
  options: ReadOptions;
  unplaced: ColumnRole[];
  /** The conditions that the new file has no column for. */
  dropped: string[];
}

/** The first file's columns among those of another: by name or, if that has no header, by position. */
export function sameColumns(
  file: { header: string[]; hasHeader: boolean },
  { log, options: given = {}, report }: GrowingData,
  stated: ReadOptions,
): SameColumns {
  if (!report) return { options: {}, unplaced: [], dropped: [] };
  const locateOne = (name: string): string | undefined => {
    if (findColumn(file.header, name) !== undefined) return name;
    const isAligned = !file.hasHeader && file.header.length === report.header.length;
    return isAligned ? file.header[findColumn(report.header, name) ?? -1] : undefined;
  };
  // A date in parts is named "year+month+day".
  const locate = (name: string): string | undefined => {
    const parts = name.split(/[,+]/).map((part) => locateOne(part.trim()));
    return locateOne(name) ?? (parts.includes(undefined) ? undefined : parts.join("+"));
  };
  const columns: Partial<Record<ColumnRole, string>> = {};
  const unplaced: ColumnRole[] = [];
  for (const role of COLUMN_ROLES) {
    const isMade = role === "mark" && (given.binMarks ?? given.clusterMarks ?? stated.binMarks) !== undefined;
    const name = isMade ? "none" : (given[role] ?? report.columns[role] ?? "none");
    columns[role] = name === "none" ? name : locate(name);
    if (columns[role] === undefined && stated[role] === undefined) unplaced.push(role);
  }
  for (const partners of PARTNERS) {
    if (!partners.some((role) => unplaced.includes(role) || (stated[role] ?? columns[role]) !== columns[role]))
      continue;
    for (const role of partners) if (columns[role] === "none") columns[role] = undefined;
  }
  if (columns.time === "none") columns.time = undefined;
  if (stated.time !== undefined && unplaced.includes("date")) unplaced.splice(unplaced.indexOf("date"), 1);

  // Conditions and bins may name a role in place of a column.
  const locateOrRole = (name: string): string | undefined =>
    locate(name) ?? COLUMN_ROLES.find((role) => role === name || (role !== "mark" && report.columns[role] === name));
  const conditions = stated.where === undefined ? (given.where ?? []) : [];
  // With nothing stated the file should be of the first one's kind, so a missing column is an error and stays in.
  const dropped = Object.keys(stated).length > 0 ? conditions.filter((each) => !withColumn(each, locateOrRole)) : [];
  const where = conditions
    .filter((each) => !dropped.includes(each))
    .map((each) => withColumn(each, locateOrRole) ?? each);
  const binned = given.binMarks === undefined ? undefined : parseBins(given.binMarks).column;
  const options = {
    ...columns,
    attribute: attributeOption(log, locateOne),
    coordinates: report.settings.coordinates,
    positionOrder: report.settings.positionOrder,
    where: where.length > 0 ? where : undefined,
    binMarks: binned && given.binMarks?.replace(binned, () => locateOrRole(binned) ?? binned),
  };
  return { options, unplaced, dropped };
}

/** A condition on the column that `rename` gives for its own; undefined if there is none. */
function withColumn(condition: string, rename: (column: string) => string | undefined): string | undefined {
  const split = condition.search(/[<>=!~]/);
  const column = rename(condition.slice(0, split).trim());
  return column && column + condition.slice(split);
}
