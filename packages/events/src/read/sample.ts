import { InputError } from "@aftershock/base";
import { type CellKind, commonKind } from "../table/cell-kinds";
import { type Decimal, findDecimal, isMissing, NumberColumn, parseAnyNumber } from "../table/numbers";
import { type Cell, cellText, firstRows, type Row, startsComment, type Table } from "../table/table";

const SAMPLE_ROWS = 5000;
const CELLS_FOR_KIND = 40;

/** The first rows of a table, and what they say about each column. */
export class Sample {
  private readonly kinds = new Map<number, CellKind>();

  private constructor(
    readonly table: Table,
    readonly rows: Row[],
  ) {}

  static async of(table: Table): Promise<Sample> {
    const { rows } = await firstRows(table.batches(), SAMPLE_ROWS);
    if (rows.length === 0) throw new InputError(`${table.name} holds no events: no row under its header can be read.`);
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
    return this.rows.map((row) => row[column]).filter((cell) => !isMissing(cell));
  }

  /** The cells that are numbers. */
  numbers(column: number): number[] {
    return this.rows.map((row) => parseAnyNumber(row[column])).filter((value) => !Number.isNaN(value));
  }

  kind(column: number): CellKind {
    const kind = this.kinds.get(column) ?? commonKind(spaced(this.cells(column), CELLS_FOR_KIND));
    this.kinds.set(column, kind);
    return kind;
  }

  /** How many cells are not empty, and how many different values they hold. */
  variety(column: number): { filled: number; distinct: number } {
    const texts = this.rows.map((row) => cellText(row[column])).filter(Boolean);
    return { filled: texts.length, distinct: new Set(texts).size };
  }

  /** A reader with the decimal sign that the column shows or, failing that, the one that the other columns show. */
  numberColumn(column: number, given: Decimal | undefined): NumberColumn {
    const cells = this.cells(column);
    const hasSigns = cells.some((cell) => typeof cell === "string" && /[.,]/.test(cell));
    const ofOthers = (): Decimal | undefined => findDecimal(spaced(this.rows, 200).flat());
    return new NumberColumn(given ?? findDecimal(cells) ?? (hasSigns ? ofOthers() : undefined));
  }
}

/** At most `count` items, evenly spaced. */
export function spaced<Item>(items: Item[], count: number): Item[] {
  const stride = Math.ceil(items.length / count);
  return items.filter((_, index) => index % stride === 0);
}
