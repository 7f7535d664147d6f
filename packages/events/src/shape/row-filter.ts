import { InputError, quoted } from "@aftershock/base";
import type { Sample } from "../read/sample";
import type { ReadOptions } from "../read-options";
import { dateText } from "../table/cell-kinds";
import { findColumn, requireColumn } from "../table/column-names";
import { cellText, type Row } from "../table/table";
import { parseDate } from "../time/date-text";
import { parseTime } from "../time/parse-time";
import { Zones } from "../time/zones";

/** The columns that were chosen for roles, so that "magnitude>=3" works where the column is called "mag". */
export type RoleColumns = Record<string, number | undefined>;

const COMPARISONS: Record<string, (value: number, bound: number) => boolean> = {
  "<": (value, bound) => value < bound,
  "<=": (value, bound) => value <= bound,
  ">": (value, bound) => value > bound,
  ">=": (value, bound) => value >= bound,
};

export function columnOrRole(sample: Sample, roles: RoleColumns, name: string, flag: string): number {
  const byRole = Object.hasOwn(roles, name) ? roles[name] : undefined;
  return findColumn(sample.table.header, name) ?? byRole ?? requireColumn(sample.table, name, flag);
}

/** Whether a row passes every `where` condition. A cell that is missing passes no comparison of size. */
export function rowFilter(sample: Sample, roles: RoleColumns, options: ReadOptions): (row: Row) => boolean {
  const tests = (options.where ?? []).map((condition): ((row: Row) => boolean) => {
    const [, name, operator, wanted] = /^([^<>=!~]+)(<=|>=|!=|==|=|<|>|~)(.*)$/s.exec(condition) ?? [];
    if (!name) {
      throw new InputError(
        `--where ${quoted(condition)} must be a column, one of = != < <= > >= ~, and a value, such as "mag>=3".`,
      );
    }
    const column = columnOrRole(sample, roles, name.trim(), "--where");
    const numbers = sample.numberColumn(column, options.decimal);
    const values = wanted.split("|").map((value) => value.trim().replace(/^(["'])(.*)\1$/s, "$2"));
    const compare = operator in COMPARISONS ? COMPARISONS[operator] : undefined;
    if (compare && sample.kind(column) === "date") {
      const zones = new Zones(options.timezone);
      const bound = parseTime(
        values[0],
        { kind: "date", unit: "millisecond" },
        `The value in --where ${quoted(condition)}`,
        options,
      );
      return (row) => {
        const date = parseDate(dateText(row[column]), options.dateOrder);
        return date !== undefined && compare(zones.instant(date), bound);
      };
    }
    const bounds = values.map((value) => (value === "" ? Number.NaN : Number(value)));
    if (compare && (values.length > 1 || Number.isNaN(bounds[0]))) {
      throw new InputError(`--where ${quoted(condition)} compares sizes, so its value must be a number.`);
    }
    if (compare) return (row) => compare(numbers.read(row[column]), bounds[0]);
    if (operator === "~")
      return (row) => values.some((value) => cellText(row[column]).toLowerCase().includes(value.toLowerCase()));
    const known = bounds.filter((bound) => Math.abs(bound) <= Number.MAX_SAFE_INTEGER);
    const matches = (row: Row): boolean =>
      values.includes(cellText(row[column])) || (known.length > 0 && known.includes(numbers.read(row[column])));
    return operator === "!=" ? (row) => !matches(row) : matches;
  });
  return (row) => tests.every((test) => test(row));
}
