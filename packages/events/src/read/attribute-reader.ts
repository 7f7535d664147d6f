import { counted, InputError, quoted } from "@aftershock/base";
import type { ColumnHeading, ColumnKind } from "../attributes";
import { LIMITS } from "../limits";
import type { ReadOptions } from "../read-options";
import { requireColumn, requireColumns } from "../table/column-names";
import { isMissing, type NumberColumn } from "../table/numbers";
import { cellText, type Row, type Table } from "../table/table";
import type { CellProblem } from "./row-event";
import type { Sample } from "./sample";

/** A model names its own attributes, so a message must make sense to someone who passed no flag. */
const FLAG = "--attribute, or the model,";

/** An entry of the option `attribute`, which may end in the kind: "priority:category". */
export function parseAttribute(entry: string): { name: string; kind?: ColumnKind } {
  const [, name, kind] = /^(.+):(number|category)$/s.exec(entry) ?? [];
  return name ? { name, kind: kind as ColumnKind } : { name: entry };
}

/** The columns that the option names, each once, with the kind where it is stated. */
export function attributeColumns(table: Table, { attribute = [] }: ReadOptions): Map<number, ColumnKind | undefined> {
  const columns = new Map<number, ColumnKind | undefined>();
  for (const entry of attribute.filter((each) => each !== "none")) {
    const { name, kind } = table.header.includes(entry) ? { name: entry } : parseAttribute(entry);
    const found = kind ? [requireColumn(table, name, FLAG)] : requireColumns(table, name, FLAG);
    for (const column of found) columns.set(column, kind);
  }
  if (columns.size > LIMITS.attributes) {
    throw new InputError(`--attribute names more than ${counted(LIMITS.attributes, "column")}, which is the limit.`);
  }
  return columns;
}

/** Reads the attributes of a row. A column is one of numbers if most of its first cells are. */
export class AttributeReader {
  readonly headings: ColumnHeading[] = [];
  readonly columns: number[] = [];
  /** Those of the last row that was read: NaN or "" where one is missing. */
  readonly values: (number | string)[] = [];
  private readonly numbers: (NumberColumn | undefined)[] = [];

  constructor(sample: Sample, options: ReadOptions) {
    for (const [column, stated] of attributeColumns(sample.table, options)) {
      const name = sample.table.header[column];
      if (this.headings.some((heading) => heading.name === name)) {
        throw new InputError(`--attribute names two columns that are called ${quoted(name)}. Rename one of them.`);
      }
      const kind = stated ?? (sample.kind(column) === "number" ? "number" : "category");
      this.headings.push({ name, kind });
      this.columns.push(column);
      this.numbers.push(kind === "number" ? sample.numberColumn(column, options.decimal) : undefined);
    }
  }

  read(row: Row): CellProblem | undefined {
    for (let index = 0; index < this.columns.length; index++) {
      const column = this.columns[index];
      const numbers = this.numbers[index];
      const value = numbers ? numbers.read(row[column]) : cellText(row[column]);
      if (numbers && Number.isNaN(value) && !isMissing(row[column])) {
        const asCategory = quoted(`${this.headings[index].name}:category`);
        return { column, reason: `${numbers.explain(row[column])} (for categories, pass --attribute ${asCategory})` };
      }
      if (typeof value === "string" && value.length > LIMITS.nameLength) {
        return { column, reason: `is longer than the ${counted(LIMITS.nameLength, "character")} of a category` };
      }
      this.values[index] = value;
    }
    return undefined;
  }
}
