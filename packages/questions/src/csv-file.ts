import type { JobFileContent } from "./job-kind";

/** Cells that hold users' text must have been through `csvCell`. */
export function csvFile(name: string, lines: unknown[][]): JobFileContent {
  const text = lines.map((cells) => `${cells.join(",")}\n`).join("");
  return { name, contentType: "text/csv; charset=utf-8", bytes: new TextEncoder().encode(text) };
}
