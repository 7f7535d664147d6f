import { InputError, listNames } from "@aftershock/base";
import { type CellKind, commonKind } from "../table/cell-kinds";
import { type Decimal, findDecimal, isMissing, NumberColumn, parseAnyNumber } from "../table/numbers";
import { type Cell, cellText, firstRows, type Row, startsComment, type Table } from "../table/table";
import { NoRows } from "./no-events";

const SAMPLE_ROWS = 5000;
const CELLS_FOR_KIND = 40;

/** How many cells are not empty, and how many different values they hold. */
interface Variety {
  filled: number;
  distinct: number;
}

/** The first rows of a table, and what they say about each column. */
export class Sample {
  private readonly kinds: CellKind[] = [];
  private readonly cellLists: Cell[][] = [];
  private readonly numberLists: number[][] = [];
  private readonly varieties: Variety[] = [];

  private constructor(
    readonly table: Table,
    readonly rows: Row[],
  ) {}

  static async of(table: Table): Promise<Sample> {
    const { rows } = await firstRows(table.batches(), SAMPLE_ROWS);
    if (rows.length === 0) await refuseFirstRow(table);
    if (rows.length === 0) throw new NoRows(`${table.name} holds no events: no row under its header can be read.`);
    const data = table.freeForm ? rows.filter((row) => !startsComment(row)) : rows;
    return new Sample(
      table,
      2 * data.length > rows.length || (data.length > 0 && table.header.length === 1) ? data : rows,
    );
  }

  get columns(): number[] {
    return this.table.header.map((_, column) => column);
  }

  /** The cells that are not missing. */
  cells(column: number): Cell[] {
    this.cellLists[column] ??= this.rows.map((row) => row[column]).filter((cell) => !isMissing(cell));
    return this.cellLists[column];
  }

  /** The cells that are numbers. */
  numbers(column: number): number[] {
    this.numberLists[column] ??= this.rows
      .map((row) => parseAnyNumber(row[column]))
      .filter((value) => !Number.isNaN(value));
    return this.numberLists[column];
  }

  kind(column: number): CellKind {
    this.kinds[column] ??= commonKind(spaced(this.cells(column), CELLS_FOR_KIND));
    return this.kinds[column];
  }

  variety(column: number): Variety {
    if (!this.varieties[column]) {
      const texts = this.rows.map((row) => cellText(row[column])).filter(Boolean);
      this.varieties[column] = { filled: texts.length, distinct: new Set(texts).size };
    }
    return this.varieties[column];
  }

  /** Whether a column only numbers the rows, from 0 or 1. */
  countsRows(column: number): boolean {
    const values = this.kind(column) === "number" ? this.numbers(column) : [];
    const [first] = values;
    return values.length > 1 && (first === 0 || first === 1) && values.every((value, row) => value === first + row);
  }

  /** A column as an option names it: by its name where that is unmistakable, and otherwise by its number. */
  reference(column: number): string {
    const { header } = this.table;
    const name = header[column];
    const isClear = header.indexOf(name) === column && name !== "" && name !== "none" && name.length <= 60;
    return isClear ? name : String(column + 1);
  }

  /** Several columns as one option names them: "year+month+day". */
  references(columns: number[]): string {
    if (columns.length === 1) return this.reference(columns[0]);
    return columns
      .map((column) => (/[,+]/.test(this.table.header[column]) ? column + 1 : this.reference(column)))
      .join("+");
  }

  /** The columns' names for a message. */
  names(columns: number[]): string {
    return listNames(columns.map((column) => this.table.header[column]));
  }

  /** A reader with the decimal sign that the column shows or, failing that, the one that the other columns show. */
  numberColumn(column: number, given: Decimal | undefined): NumberColumn {
    const cells = this.cells(column);
    const hasSigns = cells.some((cell) => typeof cell === "string" && /[.,]/.test(cell));
    const ofOthers = (): Decimal | undefined => findDecimal(spaced(this.rows, 200).flat());
    return new NumberColumn(given ?? findDecimal(cells) ?? (hasSigns ? ofOthers() : undefined));
  }
}

/** Whether nine in ten items pass, or all but one of a few. */
export function mostly<Item>(items: Item[], holds: (item: Item) => boolean): boolean {
  const some = spaced(items, 200);
  const failures = some.filter((item) => !holds(item)).length;
  return failures < some.length - failures && failures <= Math.max(1, 0.1 * some.length);
}

/** At most `count` items, evenly spaced. */
export function spaced<Item>(items: Item[], count: number): Item[] {
  const stride = Math.ceil(items.length / count);
  return items.filter((_, index) => index % stride === 0);
}

/** Where no row could be split into cells, the reason for the first is the best account of the file. */
async function refuseFirstRow({ name, unit, batches }: Table): Promise<void> {
  for await (const { rows, lines, origin = name } of batches()) {
    if (rows.length > 0)
      throw new InputError(`${origin} holds no events that can be read. At ${unit} ${lines[0]}, ${rows[0]}.`);
  }
}
