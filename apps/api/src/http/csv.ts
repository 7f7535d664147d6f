import { csvCell } from "@aftershock/events";

/** A table as CSV in which no text can become a spreadsheet formula. */
export function csvText(rows: (string | number | null | undefined)[][]): string {
  const cell = (value: string | number | null | undefined) =>
    typeof value === "string" ? csvCell(value) : (value ?? "");
  return rows.map((row) => `${row.map(cell).join(",")}\n`).join("");
}
