export type CsvValue = string | number | boolean | null | undefined;

export type LineBreak = "\n" | "\r\n";

/**
 * One cell of a CSV file. Text that a spreadsheet would run as a formula gets an apostrophe before it, which the
 * readers take off again. Other programs split at semicolons and tabs too, so those are quoted as well.
 */
function csvCell(value: CsvValue): string {
  if (typeof value !== "string") return value === null || value === undefined ? "" : String(value);
  const isFormula = /^(?:\s*'*[=+\-@]|[\t\r])/.test(value) && !/^-\d+(?:\.\d+)?$/.test(value);
  const text = isFormula ? `'${value}` : value;
  return /[",;|\t\r\n]|^[#%/]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One row of a CSV file with its line break, for files that are written in pieces. */
export function csvLine(cells: readonly CsvValue[], lineBreak: LineBreak = "\n"): string {
  return cells.map(csvCell).join(",") + lineBreak;
}

/** A whole CSV file, in which no text can become a spreadsheet formula. The first row is the header. */
export function csvText(rows: readonly (readonly CsvValue[])[], lineBreak?: LineBreak): string {
  return rows.map((cells) => csvLine(cells, lineBreak)).join("");
}
