import { counted, InputError, quoted } from "@aftershock/base";
import type { ReadOptions } from "../read-options";
import { isValue } from "../table/cell-kinds";
import { keyOf } from "../table/column-names";
import { cellText, type Findings, isBlank, type Row, type RowBatch, startsComment, type Table } from "../table/table";
import { findTimeUnit } from "../time/clock";
import type { Plan } from "./plan";
import type { RowEvent } from "./row-event";

const RULE = /^(?:[-=_+|:* ]*[-=_*]{2}[-=_+|:* ]*|```\w*)$/;
const UNIT = /^(?:|-|[[(].*[\])]|\p{L}{1,3}(?:\/\p{L}+)?)$/u;
const TOTAL = /^(?:grand |sub)?(?:totals?|sum|summe|gesamt)\b/i;
const MOST_FOOTER_ROWS = 20;

/** Sorts a table's rows into events, bad rows, and the comments, rules, repeated headers and footers among them. */
export class RowReader {
  readonly counts = { read: 0, bad: 0, filtered: 0 };
  private readonly asides = new Map<string, { count: number; line: number }>();
  /** Rows of prose, which are a footer if no event follows them and bad rows otherwise. */
  private footer: { problem: string; line: number }[] = [];
  private firstProblem = "";
  private short = 0;
  private lastLine = 0;
  /** In a table of several files, the one being read and the count of rows before it. */
  private origin: { name?: string; rowsBefore: number } = { rowsBefore: 0 };

  constructor(
    private readonly table: Table,
    private readonly plan: Pick<Plan, "required" | "counts" | "keeps" | "read" | "finish">,
    private readonly options: ReadOptions,
    private readonly findings: Findings,
  ) {}

  read({ rows, lines, origin }: RowBatch, accept: (event: RowEvent, line: number) => void): void {
    if (origin !== this.origin.name) {
      this.closeFooter();
      this.origin = { name: origin, rowsBefore: this.counts.read };
    }
    for (let index = 0; index < rows.length; index++) {
      const row = rows[index];
      const outcome = typeof row === "string" ? row : this.understand(row);
      if (typeof outcome === "string") this.fail(typeof row === "string" ? undefined : row, lines[index], outcome);
      else {
        if (this.footer.length > 0) this.rejectFooter();
        this.counts.read++;
        this.lastLine = lines[index];
        if (!outcome) this.counts.filtered++;
        else if (this.plan.counts) this.plan.counts.expand(outcome, (event) => accept(event, lines[index]));
        else accept(outcome, lines[index]);
      }
    }
  }

  finish(): void {
    const { findings, counts } = this;
    const { name, unit } = this.table;
    if (counts.read === 0) this.rejectFooter();
    this.closeFooter();
    if (counts.bad > 0 && counts.bad === counts.read) {
      throw new InputError(
        `${name}: none of its ${counted(counts.bad, "row")} can be read. The first is ${this.firstProblem}.`,
      );
    }
    if (counts.bad > 0) findings.warn(`Skipped ${counted(counts.bad, "bad row")}. The first is ${this.firstProblem}.`);
    for (const [kind, { count, line }] of this.asides) {
      findings.warn(`Passed over ${counted(count, unit)} ${kind}, ${count > 1 ? "from" : "at"} ${unit} ${line}.`);
    }
    if (this.short > 0 && unit === "line") {
      findings.warn(
        `${counted(this.short, "row")} had fewer cells than the header. The last columns were taken as empty.`,
      );
    }
    this.plan.finish();
  }

  /** A row's event, or what is wrong with the row, or undefined if the user's conditions leave it out. */
  private understand(row: Row): RowEvent | string | undefined {
    const { header, unit, freeForm } = this.table;
    if (freeForm && typeof row[0] === "string" && row[0].startsWith("# ")) return "the row is a comment";
    if (row.length !== header.length && unit !== "row") {
      const isLong = row.slice(header.length).some((cell) => !isBlank(cell));
      if (isLong || this.plan.required.some((column) => column >= row.length)) {
        const advice = isLong
          ? " (a cell that holds the delimiter needs quotes)"
          : `, and none for ${quoted(header[row.length])}`;
        return `the row has ${counted(row.length, "cell")} where the table has ${counted(header.length, "column")}${advice}`;
      }
    }
    const event = this.plan.read(row);
    if (!this.plan.keeps(row) && !("reason" in event && this.isFurniture(row))) return undefined;
    if ("reason" in event) {
      const cell = cellText(row[event.column]);
      const column = quoted(header[event.column]);
      return cell === "" ? `column ${column} is empty` : `${quoted(cell)} in column ${column} ${event.reason}`;
    }
    if (row.length < header.length) this.short++;
    return event;
  }

  private isFurniture(row: Row): boolean {
    return (
      Boolean(this.table.freeForm) &&
      (startsComment(row) || row.every((cell) => isBlank(cell) || RULE.test(cellText(cell).slice(0, 200))))
    );
  }

  private fail(row: Row | undefined, line: number, reason: string): void {
    const { header, freeForm, unit } = this.table;
    const problem = `${unit} ${line}: ${reason}`;
    if (row && freeForm) {
      if (this.isFurniture(row)) return;
      const texts = row.map(cellText);
      const [first = "", ...others] = texts.filter(Boolean);
      const { required } = this.plan;
      if (required.every((column) => keyOf(texts[column] ?? "") === keyOf(header[column]))) {
        this.setAside("with the header again", line);
        return;
      }
      if (this.counts.read === this.origin.rowsBefore && isUnitsRow(texts, required[0])) {
        this.setAside("of units", line);
        return;
      }
      const isProse = /\p{L}{2}/u.test(first) && /\s/.test(first) && !/^\d{1,4}[-/.]\d/.test(first);
      const standsApart = line > this.lastLine + 1 || /[:(]/.test(first) || (header.length > 2 && others.length === 0);
      const isNote = isProse && (row.length < header.length || (others.length === 0 && standsApart));
      if ((isNote || TOTAL.test(first)) && this.footer.length < MOST_FOOTER_ROWS) {
        this.footer.push({ problem, line });
        return;
      }
    }
    this.rejectFooter();
    this.reject(problem);
  }

  private closeFooter(): void {
    for (const { line } of this.footer) this.setAside("of text below the table", line);
    this.footer = [];
  }

  private rejectFooter(): void {
    for (const { problem } of this.footer) this.reject(problem);
    this.footer = [];
  }

  private reject(problem: string): void {
    const { name, unit } = this.table;
    if (!this.options.skipBadRows)
      throw new InputError(`${this.origin.name ?? name}, ${problem}. Fix the ${unit}, or pass --skip-bad-rows.`);
    this.firstProblem ||= this.origin.name ? `in ${this.origin.name}, ${problem}` : problem;
    this.counts.read++;
    this.counts.bad++;
  }

  private setAside(kind: string, line: number): void {
    const aside = this.asides.get(kind) ?? { count: 0, line };
    this.asides.set(kind, { count: aside.count + 1, line: aside.line });
  }
}

/** Instruments write a row such as "s,deg,deg" or "[UTC],,km" under the header. */
function isUnitsRow(texts: string[], timeColumn: number): boolean {
  const [time = ""] = texts.slice(timeColumn);
  const isTimeUnit = /^[[(]|^(?:utc|gmt|ts|[uµn]s)$|^[ymdhs]+[-/.:]/i.test(time) || findTimeUnit(time) !== undefined;
  const isUnit = (text: string): boolean => UNIT.test(text) || /^(?:deg|°|%|\p{Sc})/u.test(text);
  return (
    !texts.some(isValue) &&
    (isTimeUnit || (/^-?$/.test(time) && texts.every(isUnit) && texts.some((text) => /^(?:[-[(°%]|deg|km)/.test(text))))
  );
}
