import { ArrowDown, ArrowUp } from "lucide-react";
import type { ReactNode } from "react";

export interface Column<Row> {
  header: ReactNode;
  cell: (row: Row) => ReactNode;
  /** Set right, in figures of one width. */
  numeric?: boolean;
  /** Left out on a phone. */
  secondary?: boolean;
  /** For a column of buttons or check boxes: the header is for screen readers only. */
  unlabelled?: boolean;
  /** Takes no more room than its content. */
  narrow?: boolean;
  /** Shown when the pointer rests on the header. */
  hint?: string;
  sort?: { direction?: "ascending" | "descending"; onSort: () => void };
}

export interface TableProps<Row> {
  label: string;
  rows: readonly Row[];
  columns: Column<Row>[];
  /** Defaults to the row's place. */
  rowKey?: (row: Row) => string;
  /** Shown in place of a table with no rows. */
  empty?: ReactNode;
}

function cellClass({ numeric, secondary, unlabelled, narrow }: Omit<Column<never>, "cell">): string {
  return [
    "px-1.5 first:pl-4 last:pr-4 sm:not-first:pl-3 sm:not-last:pr-3",
    numeric ? "whitespace-nowrap text-right tabular-nums" : "text-left",
    secondary ? "max-md:hidden" : "",
    unlabelled || narrow ? "w-px whitespace-nowrap" : "",
  ].join(" ");
}

export function Table<Row>({ label, rows, columns, rowKey, empty }: TableProps<Row>): ReactNode {
  if (rows.length === 0 && empty) return empty;
  const keyed = columns.map((column, place) => ({ ...column, key: place }));
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a wide table scrolls, and that must work from the keyboard
    <section aria-label={label} tabIndex={0} className="relative overflow-x-auto rounded-[inherit]">
      <table className="w-full">
        <thead>
          <tr>
            {keyed.map((column) => (
              <th
                key={column.key}
                scope="col"
                title={column.hint}
                aria-sort={column.sort?.direction}
                className={`${cellClass(column)} h-9 whitespace-nowrap font-medium text-muted text-xs`}
              >
                <Header {...column} key={column.key} />
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, place) => (
            <tr key={rowKey?.(row) ?? place} className="border-t hover:bg-canvas">
              {keyed.map((column) => (
                <td key={column.key} className={`${cellClass(column)} h-10 max-w-md py-1`}>
                  {column.cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

function Header({ header, unlabelled, sort }: Omit<Column<never>, "cell">) {
  if (!sort) return <span className={unlabelled ? "sr-only" : undefined}>{header}</span>;
  const Arrow = sort.direction === "ascending" ? ArrowUp : ArrowDown;
  return (
    <button
      type="button"
      onClick={sort.onSort}
      className={`inline-flex h-7 items-center gap-1 hover:text-ink ${sort.direction ? "text-ink" : ""}`}
    >
      {header}
      {sort.direction && <Arrow className="size-3" />}
    </button>
  );
}
