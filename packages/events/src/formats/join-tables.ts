import { unescape as unescapeText } from "node:querystring";
import { counted, listNames } from "@aftershock/base";
import { COLUMN_ROLES, type ReadOptions } from "../read-options";
import { findColumn, keyOf } from "../table/column-names";
import {
  cellText,
  type Declarations,
  type Findings,
  firstRows,
  isBlank,
  type Row,
  startsComment,
  type Table,
} from "../table/table";

/** One of several files or sheets that are read as one table. */
export interface Member {
  table: Table;
  /** The sheet's title, or the file's path within its folder. */
  label: string;
}

/** In all members together, the rows that are searched for copies. */
const SEARCHED_ROWS = 100_000;
const MATCHING_ROWS = 20;

/** What tells each column from the others. A name that comes again in one header is numbered. */
export function columnKeys({ header }: Table): string[] {
  const counts = new Map<string, number>();
  return header.map((name) => {
    const key = keyOf(name) || name;
    const count = counts.get(key) ?? 0;
    counts.set(key, count + 1);
    return count === 0 ? key : `${key} ${count}`;
  });
}

/**
 * The rows of all members in turn, with columns matched by name. Folders named like "side=buy" add their columns. So
 * does the member's label, under the name `kind`, if an option asks for that column.
 */
export function joinTables(
  name: string,
  kind: "file" | "sheet",
  members: Member[],
  options: ReadOptions,
  findings: Findings,
): Table {
  const [{ table: first }] = members;
  const named = [...COLUMN_ROLES.map((role) => options[role]), ...(options.where ?? [])];
  const addsLabel = named.some((text) => text?.split(/[<>=!~]/)[0].trim() === kind);
  const constants = members.map(({ label, table }) =>
    [...(kind === "file" ? folderColumns(label) : []), ...(addsLabel ? [[kind, label]] : [])].filter(
      ([column]) => findColumn(table.header, column) === undefined,
    ),
  );
  if (members.length === 1 && constants[0].length === 0) return { ...first, name };
  if (members.length > 1 && !addsLabel) {
    const asSequences = findings.offer(`One sequence a ${kind}`, { sequence: kind });
    const asMarks = findings.offer(`One mark a ${kind}`, { mark: kind });
    const labels = members.map(({ label }) => label);
    findings.warn(
      `Read ${counted(members.length, kind)} as one table: ${listNames(labels, 4)}. If each is a sequence or a mark of its own, pass ${asSequences} or ${asMarks}.`,
    );
  }

  const columns = new Map<string, number>();
  const header: string[] = [];
  const place = (key: string, columnName: string): number => {
    if (!columns.has(key)) columns.set(key, header.push(columnName) - 1);
    return columns.get(key) ?? 0;
  };
  const places = members.map(({ table }) => columnKeys(table).map((key, column) => place(key, table.header[column])));
  const fixed = constants.map((pairs) => pairs.map(([key, value]) => ({ column: place(keyOf(key), key), value })));
  const declared: Declarations = { ...first.declared, sequences: undefined };
  const sequenceColumn = columns.get("sequence") ?? columns.get("caseconceptname");
  let finished = 0;
  return {
    ...first,
    name,
    header,
    declared,
    totalRows: undefined,
    shareRead: () => finished / members.length,
    async *batches() {
      for (const [index, { table, label }] of members.entries()) {
        finished = index;
        // Sequences that are only numbered start again from 0 in each file.
        const prefix = table.declared?.isNumbered && sequenceColumn !== undefined ? `${label}/` : "";
        const isInPlace =
          !prefix && table.header.length === header.length && places[index].every((to, from) => to === from);
        const rearranged = (row: Row | string): Row | string => {
          if (typeof row === "string" || isMisshapen(row, table)) return asWritten(row, table);
          const cells: Row = new Array(header.length).fill(null);
          for (const [from, to] of places[index].entries()) cells[to] = row[from];
          for (const { column, value } of fixed[index]) cells[column] = value;
          if (prefix && sequenceColumn !== undefined) cells[sequenceColumn] = prefix + cellText(cells[sequenceColumn]);
          return cells;
        };
        for await (const { rows, lines } of table.batches()) {
          yield { rows: isInPlace ? rows : rows.map(rearranged), lines, origin: table.name };
        }
        addDeclarations(declared, table.declared ?? {}, prefix);
        table.release?.();
      }
      finished = members.length;
    },
  };
}

/** The members whose first rows are all found in an earlier member, or the other way round, each with that member. */
export async function findCopies(members: Member[]): Promise<Map<Member, Member>> {
  const copies = new Map<Member, Member>();
  if (members.length < 2) return copies;
  const count = Math.max(MATCHING_ROWS, Math.min(5000, Math.floor(SEARCHED_ROWS / members.length)));
  const holders = new Map<string, Member>();
  const openings = new Map<string, { member: Member; opening: string[] }>();
  const headers = members.map(({ table }) => columnKeys(table));
  const shared = headers.reduce((common, keys) => common.filter((key) => keys.includes(key)));
  for (const [index, member] of members.entries()) {
    const columns = shared.map((key) => headers[index].indexOf(key));
    const { rows } = await firstRows(member.table.batches(), count);
    member.table.release?.();
    const keys = new Set(rows.map((row) => columns.map((column) => cellText(row[column])).join("\t")));
    const opening = [...keys].slice(0, MATCHING_ROWS);
    const holder = opening.every((key) => holders.has(key)) ? holders.get(opening[0]) : undefined;
    const held = [...keys]
      .map((key) => openings.get(key))
      .find((earlier) => earlier?.opening.every((key) => keys.has(key)));
    const original = opening.length > 1 ? (holder ?? held?.member) : undefined;
    if (original) copies.set(member, original);
    else if (opening.length > 1) {
      for (const key of keys) holders.set(key, member);
      openings.set(opening[0], { member, opening });
    }
  }
  return copies;
}

/** Spark and Arrow move the columns that a table is partitioned by out of its files, and into the folders' names. */
function folderColumns(path: string): string[][] {
  return path
    .split("/")
    .slice(0, -1)
    .flatMap((folder) => {
      const [, name, value] = /^([^=]+)=(.*)$/.exec(folder) ?? [];
      return name ? [[name, value === "__HIVE_DEFAULT_PARTITION__" ? "" : unescapeText(value)]] : [];
    });
}

/** Whether a row is too long to be matched to the header, or is a lone cell of text such as a footer. */
function isMisshapen(row: Row, { header, unit }: Table): boolean {
  const isLong = row.length > header.length && row.slice(header.length).some((cell) => !isBlank(cell));
  return (
    unit === "line" &&
    (isLong || (row.length === 1 && header.length > 1) || (startsComment(row) && row.length < header.length))
  );
}

function asWritten(row: Row | string, { header }: Table): Row | string {
  if (typeof row === "string" || row.length <= header.length || startsComment(row)) return row;
  return `the row has ${counted(row.length, "cell")} where the table has ${counted(header.length, "column")}`;
}

function addDeclarations(all: Declarations, { marks, sequences, clock }: Declarations, prefix: string): void {
  if (marks) all.marks = [...new Set([...(all.marks ?? []), ...marks])];
  const hasSameClock = JSON.stringify(clock) === JSON.stringify(all.clock);
  for (const [id, own] of sequences ?? []) {
    all.sequences ??= new Map();
    const window = hasSameClock ? own : undefined;
    const known = all.sequences.has(prefix + id) ? all.sequences.get(prefix + id) : window;
    const start = Math.min(known?.start ?? Number.NaN, window?.start ?? Number.NaN);
    const end = Math.max(known?.end ?? Number.NaN, window?.end ?? Number.NaN);
    const joined = { ...(!Number.isNaN(start) && { start }), ...(!Number.isNaN(end) && { end }) };
    all.sequences.set(prefix + id, Object.keys(joined).length > 0 ? joined : undefined);
  }
}
