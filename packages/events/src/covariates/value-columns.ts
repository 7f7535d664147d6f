import { counted, InputError, listNames, quoted } from "@aftershock/base";
import { makeColumn } from "../attributes";
import type { Clock, NamedColumn } from "../event-log";
import { LIMITS } from "../limits";
import { entryOf } from "../prepare/match-events";
import { plainSpelling } from "../read/names";
import type { CellProblem } from "../read/row-event";
import type { Sample } from "../read/sample";
import { isMissing, NumberColumn, parseAnyNumber } from "../table/numbers";
import { type Cell, cellText, type Findings, type Row } from "../table/table";
import { describeTime } from "../time/calendar";
import type { CovariateRow } from "./lay-rows";

const YES = /^(?:y|yes|true|t|on|x|ja|oui|s[iíì])$/i;
const NO = /^(?:n|no|false|f|off|nein|non)$/i;
/** "None" and "unknown" may well be categories. */
const NO_CATEGORY = /^(?:|na|n\/a|#n\/a|nan|null)$/i;
const UNIT_SIGNS = /^\p{Sc}\s?|\s?(?:%|\p{Sc}|°[CF]?)$/gu;
const MOST_CATEGORIES = 32;
/** What an empty cell means in a column that is empty as a rule, such as the name of the day's holiday. */
const NOTHING = "(none)";

/** 1 for a word that means yes, and 0 for no. */
export function yesOrNo(text: string): number | undefined {
  if (YES.test(text)) return 1;
  return NO.test(text) ? 0 : undefined;
}

interface ValueColumn {
  column: number;
  isCategory: boolean;
  /** The value, or why the cell has none. */
  read(cell: Cell): number | string | Omit<CellProblem, "column">;
}

/** The columns of a table that hold covariates: numbers, yes and no as 1 and 0, and categories. */
export class ValueColumns {
  private readonly values: ValueColumn[];

  constructor(
    private readonly sample: Sample,
    timeColumns: number[],
    private readonly findings: Findings,
  ) {
    const { name, header } = sample.table;
    const others = sample.columns.filter((column) => !timeColumns.includes(column));
    this.values = others.flatMap((column) => this.open(column) ?? []);
    const names = this.values.map(({ column }) => header[column]);
    if (names.length === 0) {
      throw new InputError(
        `${name} has no column of values beside its times; its columns are ${listNames(header, 30)}. ${findings.warnings.join(" ")}`.trim(),
      );
    }
    if (names.length > LIMITS.covariates) {
      throw new InputError(`${name} has more than ${counted(LIMITS.covariates, "covariate")}, which is the limit.`);
    }
    const twin = names.find((each, index) => names.indexOf(each) !== index);
    if (twin !== undefined) throw new InputError(`${name} has two columns named ${quoted(twin)}. Rename one of them.`);
  }

  read(row: Row): (number | string)[] | CellProblem {
    const cells: (number | string)[] = [];
    for (const { column, read } of this.values) {
      const value = read(row[column]);
      if (typeof value === "object") return { column, ...value };
      cells.push(value);
    }
    return cells;
  }

  columnsOf(rows: CovariateRow[], clock: Clock): NamedColumn[] {
    const { name: file, header } = this.sample.table;
    return this.values.map(({ column, isCategory }, index) => {
      const name = header[column];
      const empty = rows.filter(({ cells }) => cells[index] === "" || Number.isNaN(cells[index]));
      if (empty.length > 0) {
        this.findings.warn(
          `${quoted(name)} in ${file} has ${counted(empty.length, "hole")}, where its value is missing, the first at ` +
            `${describeTime(empty[0].start, clock)}. Its usual value stands in there.`,
        );
      }
      const kind = isCategory ? "category" : "number";
      return makeColumn({ name, kind }, rows.length, (row) => rows[row].cells[index]);
    });
  }

  private open(column: number): ValueColumn | undefined {
    const { sample } = this;
    const name = sample.table.header[column];
    const kind = sample.kind(column);
    const texts = sample.cells(column).map(cellText);
    const leaveOut = (reason: string): undefined => {
      this.findings.warn(`Left out the column ${quoted(name)} of ${sample.table.name}, since ${reason}.`);
      return undefined;
    };
    if (/^(?:|index|unnamed.*|column \d+)$/i.test(name) && sample.countsRows(column)) return undefined;
    if (texts.length === 0) return name === "" ? undefined : leaveOut("it is empty");
    if (kind === "date" || kind === "clock") return leaveOut("it holds times");
    if (texts.every((text) => yesOrNo(text) !== undefined) || texts.every((text) => text === "1")) {
      return { column, isCategory: false, read: flagReader(texts.some((text) => yesOrNo(text) === 0)) };
    }
    const bare = (cell: Cell): Cell => (typeof cell === "string" ? cell.trim().replace(UNIT_SIGNS, "") : cell);
    if (kind === "number" || texts.every((text) => !Number.isNaN(parseAnyNumber(bare(text))))) {
      const numbers = kind === "number" ? sample.numberColumn(column, undefined) : new NumberColumn(undefined);
      const read: ValueColumn["read"] = (cell) => {
        const value = numbers.read(bare(cell));
        if (!Number.isNaN(value) || isMissing(cell)) return value;
        const isText = Number.isNaN(parseAnyNumber(bare(cell)));
        return { reason: isText ? "is not a number" : "may have a comma for decimals or for thousands (write 1234.5)" };
      };
      return { column, isCategory: false, read };
    }
    const { distinct, filled } = sample.variety(column);
    if (distinct > MOST_CATEGORIES) {
      return leaveOut(`it holds ${distinct} different texts, and a covariate may have ${MOST_CATEGORIES} categories`);
    }
    const empty = 2 * filled < sample.rows.length ? NOTHING : "";
    // "Rain" and "rain" are one category, under the spelling that comes first.
    const spellings = new Map<string, string>();
    const read = (cell: Cell): string => {
      const text = cellText(cell).slice(0, LIMITS.nameLength).normalize();
      return NO_CATEGORY.test(text) ? empty : entryOf(spellings, plainSpelling(text), () => text);
    };
    return { column, isCategory: true, read };
  }
}

/** In a column that only ever says yes, an empty cell says no. */
function flagReader(saysNo: boolean): ValueColumn["read"] {
  return (cell) => {
    const text = cellText(cell);
    if (isMissing(cell)) return saysNo || text !== "" ? Number.NaN : 0;
    const value = yesOrNo(text) ?? parseAnyNumber(cell);
    return Number.isNaN(value) ? { reason: "is neither yes nor no" } : value;
  };
}
