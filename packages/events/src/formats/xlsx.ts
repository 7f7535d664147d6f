import { posix } from "node:path";
import { InputError, listNames, quoted } from "@aftershock/base";
import { LIMITS } from "../limits";
import type { ReadOptions } from "../read-options";
import { keyOf } from "../table/column-names";
import { checkWidth, findLayout, fromLine, LAYOUT_ROWS, laidOut } from "../table/layout";
import { type Cell, type Findings, firstRows, isBlank, type Row, type RowBatch, type Table } from "../table/table";
import { DAY } from "../time/clock";
import { fromExcelSerial } from "../time/numeric-dates";
import { type Bytes, damaged, readWhole } from "./bytes";
import { attribute, elements, streamElements, textOf } from "./xml";

/** What a cell's number is shown as. */
type NumberStyle = "number" | "date" | "clock";

interface Workbook {
  name: string;
  strings: string[];
  styles: NumberStyle[];
  from1904: boolean;
}

export const WORKBOOK_PATH = "xl/workbook.xml";

/** The sheet that was asked for or else the first visible one that holds a table of times, streamed row by row. */
export async function openWorkbook(
  name: string,
  files: Map<string, Bytes>,
  options: ReadOptions,
  findings: Findings,
): Promise<Table> {
  const part = async (path: string): Promise<string> => {
    const file = files.get(path);
    return file ? (await readWhole(file)).toString("utf8") : "";
  };
  const index = await part(WORKBOOK_PATH);
  const links = elements(await part("xl/_rels/workbook.xml.rels"), "Relationship");
  const pathOf = (link = ""): string => posix.resolve("/xl", attribute(link, "Target") ?? "").slice(1);
  const linked = async (type: string): Promise<string> => {
    const link = links.find(({ tag }) => attribute(tag, "Type")?.endsWith(type));
    if (link && !files.has(pathOf(link.tag))) throw damaged(name, "a part of the workbook is missing");
    return part(pathOf(link?.tag));
  };
  const workbook: Workbook = {
    name,
    strings: elements(await linked("/sharedStrings"), "si").map(({ content }) => textOf(content)),
    styles: numberStyles(await linked("/styles")),
    from1904: /date1904=["'](?:1|true)/.test(index),
  };
  const sheets = elements(index, "sheet").map(({ tag }) => ({
    title: attribute(tag, "name") ?? "",
    isHidden: /hidden/i.test(attribute(tag, "state") ?? ""),
    file: files.get(pathOf(links.find((link) => attribute(link.tag, "Id") === attribute(tag, "id"))?.tag)),
  }));
  const { sheet: wanted } = options;
  const named =
    sheets.find(({ title }) => title === wanted) ??
    sheets.find(({ title }) => keyOf(title) === keyOf(wanted ?? "")) ??
    sheets[Number(wanted) - 1];
  if (wanted !== undefined && !named) {
    throw new InputError(
      `${name} has no sheet ${quoted(wanted)}. Its sheets are ${listNames(sheets.map(({ title }) => title))}.`,
    );
  }
  const tables = [];
  for (const { title, file } of wanted === undefined
    ? sheets.filter(({ isHidden }) => !isHidden).slice(0, 50)
    : [named]) {
    if (!file) throw damaged(name, `its sheet ${quoted(title)} is missing`);
    const batches = (): AsyncIterable<RowBatch> => fromLine(sheetRows(file, workbook), (options.skipLines ?? 0) + 1);
    const head = await firstRows(batches(), LAYOUT_ROWS);
    // A sheet leaves out the empty cells at the end of a row.
    const width = Math.max(...head.rows.map((row) => row.length));
    for (const row of head.rows) while (row.length < width) row.push(null);
    if (head.rows.length > 0) tables.push({ title, batches, head, layout: findLayout(head.rows, options) });
  }
  const withValues = tables.filter(({ layout }) => layout.values > 0);
  const chosen = withValues.find(({ layout }) => layout.named) ?? withValues[0] ?? tables[0];
  if (!chosen) throw new InputError(`${name} is empty.`);
  findings.settings.sheet = chosen.title;
  const others = tables.filter((table) => table !== chosen).map(({ title }) => title);
  if (others.length > 0) {
    findings.warn(
      `Read the sheet ${quoted(chosen.title)}, and not ${listNames(others)}. Pass --sheet to read another.`,
    );
  }
  return laidOut(
    { name, format: "Excel workbook", unit: "row", batches: chosen.batches },
    chosen.head,
    chosen.layout,
    findings,
  );
}

async function* sheetRows(file: Bytes, workbook: Workbook): AsyncIterable<RowBatch> {
  let line = 0;
  for await (const rows of streamElements(file, "row")) {
    const batch: RowBatch = { rows: [], lines: [] };
    for (const { tag, content } of rows) {
      line = Number(attribute(tag, "r")) || line + 1;
      const row: Row = [];
      let column = -1;
      for (const cell of elements(content, "c")) {
        const letters = /^[A-Z]{1,3}/.exec(attribute(cell.tag, "r") ?? "")?.[0];
        column = letters
          ? [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1
          : column + 1;
        const value = cellValue(cell.tag, cell.content, workbook);
        if (isBlank(value)) continue;
        if (column >= LIMITS.columns) checkWidth(workbook.name, column + 1);
        while (row.length < column) row.push(null);
        row[column] = value;
      }
      if (row.length === 0) continue;
      batch.rows.push(row);
      batch.lines.push(line);
    }
    yield batch;
  }
}

function cellValue(tag: string, content: string, { strings, styles, from1904 }: Workbook): Cell {
  const type = attribute(tag, "t") ?? "n";
  if (type === "inlineStr") return textOf(content);
  const value = textOf(content, "v");
  if (value === "") return null;
  if (type === "s") return strings[Number(value)];
  if (type === "b") return value === "1" ? "TRUE" : "FALSE";
  const number = Number(value);
  if (type !== "n" || !Number.isFinite(number)) return value;
  const style = styles[Number(attribute(tag, "s"))] ?? "number";
  if (style === "number" || number < 0 || number > 2_958_465) return number;
  if (number < 1 || (style === "clock" && number < 366)) {
    const milliseconds = Math.round(number * DAY);
    return `${Math.floor(milliseconds / 3_600_000)}${new Date(milliseconds).toISOString().slice(13, 23)}`;
  }
  return new Date(fromExcelSerial(number, from1904)).toISOString().replace(/(?:T00:00:00)?\.000Z$|Z$/, "");
}

function numberStyles(xml: string): NumberStyle[] {
  const codes = new Map(
    elements(xml, "numFmt").map(({ tag }) => [Number(attribute(tag, "numFmtId")), attribute(tag, "formatCode")]),
  );
  return elements(elements(xml, "cellXfs")[0]?.content ?? "", "xf").map(({ tag }) => {
    const id = Number(attribute(tag, "numFmtId"));
    const code = codes
      .get(id)
      ?.slice(0, 255)
      .replace(/"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]|general/gi, "");
    if (code !== undefined) return /[dy]|mmm/i.test(code) ? "date" : /[hs]/i.test(code) ? "clock" : "number";
    if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) return "clock";
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? "date" : "number";
  });
}
