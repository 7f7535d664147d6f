import { LIMITS } from "../limits";
import { checkWidth } from "../table/layout";
import { type Cell, isBlank, type Row, type RowBatch } from "../table/table";
import { DAY } from "../time/clock";
import { fromExcelSerial } from "../time/numeric-dates";
import { type Bytes, damaged } from "./bytes";
import { partText, RichText, unescaped, type Workbook } from "./workbook-parts";
import { type Attributes, parseXml } from "./xml";

const LAST_EXCEL_DAY = 2_958_465;

/** The rows of a sheet that are not blank, as they are parsed. */
export async function* sheetRows(file: Bytes, workbook: Workbook): AsyncIterable<RowBatch> {
  const runs = new RichText();
  let batch: RowBatch = { rows: [], lines: [] };
  let row: Row = [];
  let line = 0;
  let column = -1;
  let cell: Attributes = {};
  let value = "";
  let rowLength = 0;
  const pieces = parseXml(partText(file), {
    open(name, attributes) {
      if (name === "c") {
        cell = attributes;
        value = "";
        column = columnOf(attributes.r) ?? column + 1;
      } else if (name === "row") {
        line = Number(attributes.r) || line + 1;
        row = [];
        column = -1;
        rowLength = 0;
      } else runs.open(name);
    },
    close(name, text) {
      rowLength += text.length;
      if (rowLength > LIMITS.xmlText) throw damaged(file.name, `its row ${line} never ends`);
      if (name === "v") value = text;
      else if (name === "c") {
        const content = cell.t === "inlineStr" ? runs.take() : cellValue(cell, value, workbook);
        if (isBlank(content)) return;
        checkWidth(workbook.name, column + 1);
        while (row.length < column) row.push(null);
        row[column] = content;
      } else if (name === "row") {
        if (row.length === 0) return;
        batch.rows.push(row);
        batch.lines.push(line);
      } else runs.close(name, text);
    },
  });
  for await (const _ of pieces) {
    yield batch;
    batch = { rows: [], lines: [] };
  }
}

/** From 0, of a reference such as "AB12". */
function columnOf(reference = ""): number | undefined {
  let number = 0;
  for (let index = 0; index < 3 && reference[index] >= "A" && reference[index] <= "Z"; index++) {
    number = 26 * number + reference.charCodeAt(index) - 64;
  }
  return number > 0 ? number - 1 : undefined;
}

function cellValue({ t: type = "n", s }: Attributes, value: string, { strings, styles, from1904 }: Workbook): Cell {
  if (value === "") return null;
  if (type === "s") return strings[Number(value)];
  if (type === "b") return value === "1" ? "TRUE" : "FALSE";
  const number = Number(value);
  if (type !== "n" || !Number.isFinite(number)) return unescaped(value);
  const style = styles[Number(s)] ?? "number";
  if (style === "number" || number < 0 || number > LAST_EXCEL_DAY) return number;
  if (number < 1 || (style === "clock" && number < 366)) {
    const milliseconds = Math.round(number * DAY);
    return `${Math.floor(milliseconds / 3_600_000)}${new Date(milliseconds).toISOString().slice(13, 23)}`;
  }
  return new Date(fromExcelSerial(number, from1904)).toISOString().replace(/(?:T00:00:00)?\.000Z$|Z$/, "");
}
