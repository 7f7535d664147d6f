import { InputError, listNames } from "@aftershock/base";
import { type ColumnRole, flagOf, type ReadOptions } from "../read-options";
import { parseAnyDate } from "../table/cell-kinds";
import { EXACT_SCORE, type NamedRole, nameScore, requireColumn, WORD_SCORE, wordsOf } from "../table/column-names";
import { parseAnyNumber, parseDegrees } from "../table/numbers";
import { cellText, type Findings } from "../table/table";
import type { Sample } from "./sample";

type Role = Exclude<ColumnRole, "time" | "date">;

/** The index of the column for each role other than the time. */
export type ChosenColumns = Partial<Record<Role, number>> & { isGeographic: boolean };

const ROLES: Role[] = ["sequence", "mark", "x", "y", "z", "place", "magnitude", "eventId"];
const MOST_MARKS_BY_CONTENT = 50;

/** Takes the columns that the user named, then those whose names and content suit the remaining roles. */
export function chooseColumns(
  sample: Sample,
  timeColumns: number[],
  options: ReadOptions,
  findings: Findings,
): ChosenColumns {
  const chooser = new ColumnChooser(sample, timeColumns, options, findings);
  chooser.takeNamed();
  const isGeographic = chooser.takePosition();
  chooser.takeByContent();
  chooser.takeEventId();
  chooser.reportAlternatives();
  return { ...chooser.chosen, isGeographic };
}

class ColumnChooser {
  readonly chosen: Partial<Record<Role, number>> = {};
  private readonly header: string[];

  constructor(
    private readonly sample: Sample,
    private readonly timeColumns: number[],
    private readonly options: ReadOptions,
    private readonly findings: Findings,
  ) {
    this.header = sample.table.header;
    for (const role of ROLES) {
      const wanted = options[role];
      if (wanted !== undefined && wanted !== "none")
        this.chosen[role] = requireColumn(sample.table, wanted, flagOf(role));
    }
  }

  takeNamed(): void {
    const { chosen, sample } = this;
    const isMostlyFilled = (column: number): boolean => 2 * sample.variety(column).filled > sample.rows.length;
    // A case number that never repeats names an event, not a sequence.
    const isSequence = (column: number): boolean =>
      isMostlyFilled(column) && (/^seq.*(?:id|idx)$/i.test(this.header[column]) || this.repeats(column, 0.99, 1));
    if (this.isOpen("sequence")) chosen.sequence = this.named("sequence", isSequence);
    if (this.isOpen("mark"))
      chosen.mark = this.named("mark", (column) => this.repeats(column, 0.5, 20) && sample.kind(column) !== "date");
    if (this.isOpen("magnitude")) chosen.magnitude = this.named("magnitude", this.isNumeric);
  }

  /** Columns named just x and y come before longitude and latitude, and those before other planar names. */
  takePosition(): boolean {
    const { chosen, options, sample } = this;
    if (chosen.place === undefined && options.x !== "none") {
      const isDegrees = (column: number): boolean =>
        this.isNumeric(column) || !Number.isNaN(parseDegrees(sample.cells(column)[0], parseAnyNumber));
      const x = chosen.x ?? this.named("x", this.isNumeric);
      const y = chosen.y ?? this.named("y", this.isNumeric);
      const longitude = chosen.x ?? this.named("longitude", isDegrees);
      const latitude = chosen.y ?? this.named("latitude", isDegrees);
      const isPlainX = this.score(x, "x") === EXACT_SCORE;
      if (longitude !== undefined && latitude !== undefined && !(isPlainX && y !== undefined))
        [chosen.x, chosen.y] = [longitude, latitude];
      else if (x !== undefined && (y !== undefined || isPlainX)) [chosen.x, chosen.y] = [x, y];
      if (options.y === "none") chosen.y = undefined;
      if (chosen.y !== undefined && this.isOpen("z")) chosen.z = this.named("z", this.isNumeric);
      const lone = chosen.x === undefined ? (longitude ?? latitude) : undefined;
      if (lone !== undefined)
        this.findings.warn(
          `${this.names([lone])} has no partner, so positions were not read. Name both with --x and --y.`,
        );
      if (chosen.x === undefined && this.isOpen("place"))
        chosen.place = this.named("place", (column) => this.repeats(column, 0.5, 1));
    }
    if ((chosen.y !== undefined && chosen.x === undefined) || (chosen.z !== undefined && chosen.y === undefined)) {
      throw new InputError(`${sample.table.name}: a position needs --x before --y, and both before --z.`);
    }
    if (chosen.place !== undefined && chosen.x !== undefined)
      throw new InputError("Give either --place or --x and --y, not both.");
    if (chosen.y === undefined) return false;
    if (options.coordinates) return options.coordinates === "geographic";
    return (
      (this.score(chosen.x, "longitude") > 0 && this.score(chosen.y, "latitude") > 0) ||
      sample.table.declared?.space?.kind === "geographic"
    );
  }

  /** Without a telling name, a column is taken only if it is the one candidate: with a header, the one column left. */
  takeByContent(): void {
    const { sample } = this;
    const { hasHeader } = sample.table;
    const take = (role: Role, suits: (column: number) => boolean): void => {
      const candidates = this.isOpen(role) ? this.unused().filter(suits) : [];
      if (candidates.length !== 1) return;
      this.chosen[role] = candidates[0];
      this.findings.warn(
        `Took ${this.names(candidates)} as the ${role} for its content. Pass --${role} to name another column, or --${role} none.`,
      );
    };
    // A file sorted by mark looks the same, so under a header the name must at least be that of an id.
    const mayBeId = (column: number): boolean =>
      !hasHeader || /\b(?:id|run|group)$/.test(wordsOf(this.header[column]).join(" "));
    take("sequence", (column) => mayBeId(column) && restartsTime(sample, column, this.timeColumns[0]));
    if (this.unused().length > (hasHeader ? 1 : 10)) return;
    take("mark", (column) => {
      const { filled, distinct } = sample.variety(column);
      if (filled < 0.9 * sample.rows.length || distinct > MOST_MARKS_BY_CONTENT) return false;
      const repeats = 2 * distinct <= filled;
      if (sample.kind(column) === "text") return !hasHeader || (distinct > 1 && repeats);
      return !hasHeader && repeats && this.isNumeric(column) && sample.numbers(column).every(Number.isInteger);
    });
  }

  /** An id may come again only on a row that is the same in every cell. */
  takeEventId(): void {
    if (!this.isOpen("eventId")) return;
    const { rows } = this.sample;
    this.chosen.eventId = this.named("eventId", (column) => {
      const { filled, distinct } = this.sample.variety(column);
      if (filled < 0.9 * rows.length) return false;
      const withId = rows.filter((row) => cellText(row[column]) !== "");
      return distinct === filled || distinct === new Set(withId.map((row) => row.join("\0"))).size;
    });
  }

  /** Says where another column might have been meant. */
  reportAlternatives(): void {
    const { chosen, findings, header, options, sample } = this;
    const unused = this.unused();
    const filled = unused.filter((column) => sample.kind(column) !== "missing");
    if (!sample.table.hasHeader && filled.length > 0) {
      findings.warn(
        `The file has no header, so ${this.names(filled)} went unused. Name columns by number, as in --mark 2 or --x 3 --y 4.`,
      );
    }
    for (const role of ROLES.filter((name) => options[name] === undefined)) {
      const twin = unused.find((column) => header[column] === header[chosen[role] ?? -1]);
      if (twin !== undefined)
        findings.warn(
          `Two columns are named ${this.names([twin])}, and the first was read. Pass ${flagOf(role)} ${twin + 1} for the other.`,
        );
      const empty = unused.find(
        (column) => this.score(column, role) === EXACT_SCORE && sample.variety(column).filled === 0,
      );
      if (empty !== undefined)
        findings.warn(
          `${this.names([empty])} is empty at the top of the file, and was not read. Pass ${flagOf(role)} to read it.`,
        );
    }
    if (options.sequence !== undefined || this.score(chosen.sequence, "sequence") === EXACT_SCORE) return;
    const rivals = unused.filter((column) => this.score(column, "sequence") > WORD_SCORE);
    if (chosen.sequence !== undefined && rivals.length > 0) {
      findings.warn(
        `Took ${this.names([chosen.sequence])} as the sequence, and not ${this.names(rivals)}. Pass --sequence to choose.`,
      );
    } else if (rivals.some((column) => filled.includes(column))) {
      findings.warn(
        `${this.names(rivals)} hardly repeats, so the events were read as one stream. Pass --sequence to group by it.`,
      );
    }
  }

  /** A column with the role's own name is taken whatever it holds; one with another name must also suit the role. */
  private named(role: NamedRole, suits: (column: number) => boolean): number | undefined {
    const isExported = this.sample.table.declared?.clock !== undefined;
    const mayBeEmpty = role !== "mark" && role !== "sequence";
    const isOwn = (column: number): boolean =>
      this.score(column, role) === EXACT_SCORE &&
      (isExported || (role !== "eventId" && (mayBeEmpty || this.sample.variety(column).filled > 0)));
    return this.unused()
      .filter((column) => this.score(column, role) > 0)
      .sort((left, right) => this.score(right, role) - this.score(left, role))
      .find((column) => isOwn(column) || suits(column));
  }

  private unused(): number[] {
    const used = [...this.timeColumns, ...Object.values(this.chosen)];
    return this.sample.columns.filter((column) => !used.includes(column));
  }

  private isOpen(role: Role): boolean {
    const { binMarks, clusterMarks } = this.options;
    const isMade = role === "mark" && (binMarks ?? clusterMarks) !== undefined;
    return !isMade && this.options[role] === undefined && this.chosen[role] === undefined;
  }

  private readonly isNumeric = (column: number): boolean => this.sample.kind(column) === "number";

  /** Whether a column has at most `few` different values, or at most this share of its cells. */
  private repeats(column: number, share: number, few: number): boolean {
    const { filled, distinct } = this.sample.variety(column);
    return filled > 0 && (distinct <= few || distinct <= share * filled);
  }

  private score(column: number | undefined, role: NamedRole): number {
    return column === undefined ? 0 : nameScore(this.header[column], role);
  }

  private names(columns: number[]): string {
    return listNames(columns.map((column) => this.header[column]));
  }
}

/** Whether a column's values come in one run each, with the time going back only where a new run begins. */
function restartsTime(sample: Sample, column: number, timeColumn: number): boolean {
  const isNumeric = sample.kind(timeColumn) === "number";
  const times = sample.rows.map((row) =>
    isNumeric ? parseAnyNumber(row[timeColumn]) : (parseAnyDate(row[timeColumn])?.wall ?? Number.NaN),
  );
  const ids = sample.rows.map((row) => cellText(row[column]));
  const changes = ids.map((id, index) => index > 0 && id !== ids[index - 1]);
  const restarts = times.map((time, index) => time < times[index - 1]);
  const runs = changes.filter(Boolean).length + 1;
  const isGrouped = runs === new Set(ids).size && 1.5 * runs <= ids.length && !ids.includes("");
  return isGrouped && restarts.includes(true) && restarts.every((restart, index) => !restart || changes[index]);
}
