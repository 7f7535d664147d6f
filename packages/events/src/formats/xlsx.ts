import { counted, InputError, listNames, quoted } from "@aftershock/base";
import { partNamed } from "../event-data";
import { LIMITS } from "../limits";
import type { ReadOptions } from "../read-options";
import { keyOf } from "../table/column-names";
import { findLayout, fromLine, LAYOUT_ROWS, type Layout, laidOut } from "../table/layout";
import { type Findings, firstRows, type Row, type RowBatch, type Table } from "../table/table";
import { type Bytes, damaged } from "./bytes";
import { findCopies, joinTables, type Member } from "./join-tables";
import { sheetRows } from "./sheet-rows";
import { readWorkbook, type Workbook } from "./workbook-parts";

interface Sheet {
  title: string;
  batches(): AsyncIterable<RowBatch>;
  head: { rows: Row[]; lines: number[] };
  layout: Layout;
}

/** The sheet that was asked for, or else the first visible one that holds a table of times and all with its header. */
export async function openWorkbook(
  name: string,
  files: Map<string, Bytes>,
  options: ReadOptions,
  findings: Findings,
): Promise<Table> {
  const sheets = await openSheets(await readWorkbook(name, files), options);
  const withValues = sheets.filter(({ layout }) => layout.values > 0);
  const first = withValues.find(({ layout }) => layout.named) ?? withValues[0] ?? sheets[0];
  if (!first) throw new InputError(`${name} is empty.`);
  // Sheets named train and test use the same ids for different sequences, so they cannot be poured together.
  const alike = sheets.some(({ title }) => partNamed(title))
    ? [first]
    : sheets.filter((sheet) => sheet === first || (withValues.includes(sheet) && haveOneHeader(sheet, first)));
  const titlesOf = (some: Sheet[]): string => listNames(some.map(({ title }) => title));
  const others = sheets.filter((sheet) => !alike.includes(sheet));
  if (others.length > 0) {
    findings.warn(
      `Read the sheet${alike.length > 1 ? "s" : ""} ${titlesOf(alike)}, and not ${titlesOf(others)}. Pass --sheet to read another.`,
    );
  }
  const members = alike.map(({ title, batches, head, layout }): Member => {
    const file = { name: alike.length > 1 ? `${name}, sheet ${quoted(title)}` : name, batches };
    return { label: title, table: laidOut({ ...file, format: "Excel workbook", unit: "row" }, head, layout, findings) };
  });
  const copies = await findCopies(members);
  const read = members.filter((member) => !copies.has(member));
  for (const [copy, original] of copies) {
    findings.warn(
      `The sheet ${quoted(copy.label)} repeats rows of ${quoted(original.label)}, so it was left out. Pass --sheet to read it.`,
    );
  }
  if (read.length === 1) findings.settings.sheet = first.title;
  return joinTables(name, "sheet", read, options, findings);
}

/** One of the two may have a column more, such as one for notes. */
function haveOneHeader(sheet: Sheet, other: Sheet): boolean {
  const [fewer, more] = [sheet, other]
    .map(({ layout }) => (layout.header ?? []).map(keyOf).filter(Boolean))
    .sort((left, right) => left.length - right.length);
  const added = more.length - fewer.length;
  return added <= 1 && fewer.length > added && fewer.every((key) => more.includes(key));
}

/** Those of the wanted sheets that are not empty. */
async function openSheets(workbook: Workbook, options: ReadOptions): Promise<Sheet[]> {
  const sheets: Sheet[] = [];
  for (const { title, file } of wantedSheets(workbook, options.sheet)) {
    if (!file) throw damaged(workbook.name, `its sheet ${quoted(title)} is missing`);
    const batches = (): AsyncIterable<RowBatch> => fromLine(sheetRows(file, workbook), (options.skipLines ?? 0) + 1);
    const head = await firstRows(batches(), LAYOUT_ROWS);
    // A sheet leaves out the empty cells at the end of a row.
    const width = Math.max(...head.rows.map((row) => row.length));
    for (const row of head.rows) while (row.length < width) row.push(null);
    if (head.rows.length > 0) sheets.push({ title, batches, head, layout: findLayout(head.rows, options) });
  }
  return sheets;
}

function wantedSheets({ name, sheets }: Workbook, wanted: string | undefined): Workbook["sheets"] {
  if (wanted === undefined) {
    const visible = sheets.filter(({ isHidden }) => !isHidden);
    if (visible.length <= LIMITS.sheets) return visible;
    throw new InputError(`${name} has more than ${counted(LIMITS.sheets, "sheet")}, which is the limit. Pass --sheet.`);
  }
  const named =
    sheets.find(({ title }) => title === wanted) ??
    sheets.find(({ title }) => keyOf(title) === keyOf(wanted)) ??
    sheets[Number(wanted) - 1];
  if (named) return [named];
  throw new InputError(
    `${name} has no sheet ${quoted(wanted)}. Its sheets are ${listNames(sheets.map(({ title }) => title))}.`,
  );
}
