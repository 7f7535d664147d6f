import { type CsvValue, csvText } from "@aftershock/base";
import type { JobFileContent } from "./job-kind";

export function csvFile(name: string, lines: CsvValue[][]): JobFileContent {
  return { name, contentType: "text/csv; charset=utf-8", bytes: new TextEncoder().encode(csvText(lines)) };
}
