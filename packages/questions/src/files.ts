import { renderCsv, tablesIn } from "@aftershock/report";
import { viewsOf } from "./catalogue";
import type { Answer, AnswerFile } from "./steps";

/** An answer's own files, and a CSV file for each table of its views that has none by that name. */
export function filesOf(question: string, { result, files = [] }: Answer<unknown>): AnswerFile[] {
  const tables = tablesIn(viewsOf(question, result)).filter(
    ({ id }) => !files.some(({ name }) => name === `${id}.csv`),
  );
  return [...files, ...tables.map((table) => csvFile(`${table.id}.csv`, renderCsv(table)))];
}

export function csvFile(name: string, text: string): AnswerFile {
  return { name, contentType: "text/csv; charset=utf-8", bytes: new TextEncoder().encode(text) };
}
