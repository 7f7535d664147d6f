import { InputError } from "../input-error";
import type { ColumnRole, ReadOptions } from "../read-options";
import { EXACT_SCORE, type NamedRole, nameScore, requireColumn, WORD_SCORE } from "../table/column-names";
import { parseAnyNumber, parseDegrees } from "../table/numbers";
import { cellText, type Findings } from "../table/table";
import { listNames, quoted } from "../wording";
import type { Sample } from "./sample";

type Role = Exclude<ColumnRole, "time" | "date">;

/** The index of the column for each role other than the time. */
export type ChosenColumns = Partial<Record<Role, number>> & { isGeographic: boolean };

const ROLES: Role[] = ["sequence", "mark", "x", "y", "z", "place", "magnitude"];
const MOST_MARKS_BY_CONTENT = 50;

/** Takes the columns that the user named, then those whose names and content suit the remaining roles. */
export function chooseColumns(
  sample: Sample,
  timeColumns: number[],
  options: ReadOptions,
  findings: Findings,
): ChosenColumns {
  const { table, rows } = sample;
  const { header } = table;
  const chosen: ChosenColumns = { isGeographic: false };
  for (const role of ROLES) {
    const wanted = options[role];
    if (wanted !== undefined && wanted !== "none") chosen[role] = requireColumn(table, wanted, `--${role}`);
  }
  const unused = (): number[] =>
    sample.columns.filter((column) => !timeColumns.includes(column) && !ROLES.some((role) => chosen[role] === column));
  const isOpen = (...roles: Role[]): boolean =>
    roles.every((role) => options[role] === undefined && chosen[role] === undefined);
  const score = (column: number | undefined, role: NamedRole): number =>
    column === undefined ? 0 : nameScore(header[column], role);
  /** A column with the role's own name is taken whatever it holds; one with another name must also suit the role. */
  const named = (role: NamedRole, suits: (column: number) => boolean): number | undefined =>
    unused()
      .filter((column) => score(column, role) > 0)
      .sort((left, right) => score(right, role) - score(left, role))
      .find(
        (column) =>
          (score(column, role) === EXACT_SCORE && (sample.variety(column).filled > 0 || table.declared?.clock)) ||
          suits(column),
      );
  const isNumeric = (column: number): boolean => sample.kind(column) === "number";
  const isDegrees = (column: number): boolean =>
    isNumeric(column) || !Number.isNaN(parseDegrees(sample.cells(column)[0], parseAnyNumber));
  const repeats = (column: number, share: number, few: number): boolean => {
    const { filled, distinct } = sample.variety(column);
    return filled > 0 && (distinct <= few || distinct <= share * filled);
  };

  if (isOpen("sequence"))
    chosen.sequence = named(
      "sequence",
      (column) => repeats(column, 0.999, 1) && 2 * sample.variety(column).filled > rows.length,
    );
  const makesMarks = options.binMarks !== undefined || options.clusterMarks !== undefined;
  if (isOpen("mark") && !makesMarks)
    chosen.mark = named("mark", (column) => repeats(column, 0.5, 20) && sample.kind(column) !== "date");
  if (isOpen("magnitude")) chosen.magnitude = named("magnitude", isNumeric);

  if (chosen.place === undefined && options.x !== "none") {
    const [x, y] = [chosen.x ?? named("x", isNumeric), chosen.y ?? named("y", isNumeric)];
    const [longitude, latitude] = [chosen.x ?? named("longitude", isDegrees), chosen.y ?? named("latitude", isDegrees)];
    const isPlain = score(x, "x") === EXACT_SCORE && y !== undefined;
    if (longitude !== undefined && latitude !== undefined && !isPlain) [chosen.x, chosen.y] = [longitude, latitude];
    else if (y !== undefined || chosen.x !== undefined || score(x, "x") === EXACT_SCORE)
      [chosen.x, chosen.y] = [x, x === undefined ? chosen.y : y];
    if (options.y === "none") chosen.y = undefined;
    if (chosen.y !== undefined && isOpen("z")) chosen.z = named("z", isNumeric);
    const lone = chosen.x === undefined ? (longitude ?? latitude) : undefined;
    if (lone !== undefined)
      findings.warn(`${quoted(header[lone])} has no partner, so positions were not read. Name both with --x and --y.`);
    if (chosen.x === undefined && isOpen("place")) chosen.place = named("place", (column) => repeats(column, 0.5, 1));
  }
  if ((chosen.y !== undefined && chosen.x === undefined) || (chosen.z !== undefined && chosen.y === undefined)) {
    throw new InputError(`${table.name}: a position needs --x before --y, and both before --z.`);
  }
  if (chosen.place !== undefined && chosen.x !== undefined)
    throw new InputError("Give either --place or --x and --y, not both.");
  const isNamedSo =
    (score(chosen.x, "longitude") > 0 && score(chosen.y, "latitude") > 0) ||
    table.declared?.space?.kind === "geographic";
  chosen.isGeographic =
    chosen.y !== undefined && (options.coordinates ? options.coordinates === "geographic" : isNamedSo);

  const takeByContent = (role: Role, candidates: number[]): void => {
    if (!isOpen(role) || candidates.length !== 1) return;
    chosen[role] = candidates[0];
    findings.warn(
      `Took ${quoted(header[candidates[0]])} as the ${role} for its content. Pass --${role} to name another column, or --${role} none.`,
    );
  };
  if (!table.hasHeader)
    takeByContent(
      "sequence",
      unused().filter((column) => restartsTime(sample, column, timeColumns[0])),
    );
  const isCategory = (column: number): boolean => {
    const { filled, distinct } = sample.variety(column);
    const isCoded = !table.hasHeader && isNumeric(column) && sample.numbers(column).every(Number.isInteger);
    const isLabel = sample.kind(column) === "text" && (distinct > 1 || !table.hasHeader);
    return (
      filled >= 0.9 * rows.length &&
      distinct <= MOST_MARKS_BY_CONTENT &&
      (isCoded || isLabel) &&
      (table.hasHeader || isCoded ? 2 * distinct <= filled : true)
    );
  };
  if (!makesMarks && unused().length <= (table.hasHeader ? 1 : 10)) takeByContent("mark", unused().filter(isCategory));
  if (!table.hasHeader && unused().some((column) => sample.kind(column) !== "missing")) {
    findings.warn(
      `The file has no header, so ${listNames(unused().map((column) => header[column]))} went unused. Name columns by number, as in --mark 2 or --x 3 --y 4.`,
    );
  }
  for (const role of ROLES) {
    const column = chosen[role];
    const twin =
      column !== undefined && options[role] === undefined && unused().find((other) => header[other] === header[column]);
    if (typeof twin === "number")
      findings.warn(
        `Two columns are named ${quoted(header[twin])}, and the first was read. Pass --${role} ${twin + 1} for the other.`,
      );
  }
  const rivals =
    options.sequence === undefined && score(chosen.sequence, "sequence") < EXACT_SCORE
      ? unused().filter((column) => score(column, "sequence") > WORD_SCORE)
      : [];
  if (chosen.sequence !== undefined && rivals.length > 0) {
    findings.warn(
      `Took ${quoted(header[chosen.sequence])} as the sequence, and not ${listNames(rivals.map((column) => header[column]))}. Pass --sequence to choose.`,
    );
  }
  return chosen;
}

/** Whether a column's values come in one run each, with the time going back only where a new run begins. */
function restartsTime(sample: Sample, column: number, timeColumn: number): boolean {
  const times = sample.rows.map((row) =>
    sample.kind(timeColumn) === "number" ? parseAnyNumber(row[timeColumn]) : cellText(row[timeColumn]),
  );
  const ids = sample.rows.map((row) => cellText(row[column]));
  const changes = ids.map((id, index) => index > 0 && id !== ids[index - 1]);
  const restarts = times.map((time, index) => time < times[index - 1]);
  const runs = changes.filter(Boolean).length + 1;
  return (
    runs === new Set(ids).size &&
    1.5 * runs <= ids.length &&
    restarts.includes(true) &&
    restarts.every((restart, index) => !restart || changes[index])
  );
}
