import { type ColumnRole, flagOf, type ReadOptions } from "../../read-options";
import { EXACT_SCORE, type NamedRole, nameScore, requireColumn } from "../../table/column-names";
import type { Findings } from "../../table/table";
import { attributeColumns } from "../attribute-reader";
import type { Sample } from "../sample";

/** The roles that take one column, apart from the time. */
export type Role = Exclude<ColumnRole, "time" | "date" | "gap" | "count">;
export const ROLES: Role[] = ["sequence", "mark", "x", "y", "z", "position", "place", "magnitude", "eventId"];

/** A table's columns as they are given their roles, beginning with those that the user named. */
export class ColumnPool {
  readonly chosen: Partial<Record<Role, number>> = {};
  /** The columns of counts, which are marks too if there are several. */
  counts: number[] = [];
  readonly header: string[];
  private readonly attributes: number[];

  constructor(
    readonly sample: Sample,
    readonly timeColumns: number[],
    readonly options: ReadOptions,
    readonly findings: Findings,
  ) {
    this.header = sample.table.header;
    this.attributes = [...attributeColumns(sample.table, options).keys()];
    for (const role of ROLES) {
      const wanted = options[role];
      if (wanted !== undefined && wanted !== "none")
        this.chosen[role] = requireColumn(sample.table, wanted, flagOf(role));
    }
  }

  unused(): number[] {
    const used = [...this.timeColumns, ...this.counts, ...this.attributes, ...Object.values(this.chosen)];
    return this.sample.columns.filter((column) => !used.includes(column));
  }

  /** Whether a role is still to be found. */
  isOpen(role: Role): boolean {
    const { binMarks, clusterMarks } = this.options;
    const isMade = role === "mark" && ((binMarks ?? clusterMarks) !== undefined || this.counts.length > 1);
    return !isMade && this.options[role] === undefined && this.chosen[role] === undefined;
  }

  /** Whether the file was exported with a description of its events, so that its names can be trusted. */
  get isExported(): boolean {
    return this.sample.table.declared?.clock !== undefined;
  }

  /** The unused columns whose names suggest a role, the best first. */
  candidates(role: NamedRole): number[] {
    return this.unused()
      .filter((column) => this.score(column, role) > 0)
      .sort((left, right) => this.score(right, role) - this.score(left, role));
  }

  /** A column with the role's own name is taken whatever it holds; one with another name must also suit the role. */
  named(role: NamedRole, suits: (column: number) => boolean): number | undefined {
    return this.candidates(role).find((column) => this.isOwn(column, role) || suits(column));
  }

  isOwn(column: number, role: NamedRole): boolean {
    const mayBeEmpty = this.isExported || (role !== "mark" && role !== "sequence");
    return this.score(column, role) === EXACT_SCORE && (mayBeEmpty || this.sample.variety(column).filled > 0);
  }

  readonly isNumeric = (column: number): boolean => this.sample.kind(column) === "number";

  /** Whether a column has at most `few` different values, or at most this share of its cells. */
  repeats(column: number, share: number, few: number): boolean {
    const { filled, distinct } = this.sample.variety(column);
    return filled > 0 && (distinct <= few || distinct <= share * filled);
  }

  score(column: number | undefined, role: NamedRole): number {
    return column === undefined ? 0 : nameScore(this.header[column], role);
  }

  /** Gives a column a role on weaker evidence than a usual name, and says so. */
  guess(role: Role, column: number, reason: string): void {
    this.chosen[role] = column;
    const none = this.findings.offer(`No ${role}`, { [role]: "none" });
    this.findings.warn(
      `Took ${this.sample.names([column])} as the ${role} ${reason}. Pass ${flagOf(role)} to name another column, or ${none}.`,
    );
  }

  /** Notes that these columns might have the role, and gives their flags. */
  offer(role: Role, columns: number[]): string {
    const { findings, sample } = this;
    return columns
      .slice(0, 3)
      .map((column) => findings.offer(`${sample.names([column])} as the ${role}`, { [role]: sample.reference(column) }))
      .join(" or ");
  }
}
