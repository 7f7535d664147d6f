import { type CsvRecord, recordsCsv } from "@aftershock/report";

/** Saves text made in the browser, under a file name made from `title`. */
export function downloadText(title: string, extension: string, type: string, text: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.download = `${
    title
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join("-") ?? "download"
  }.${extension}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function downloadCsv(title: string, rows: readonly CsvRecord[]): void {
  downloadText(title, "csv", "text/csv", recordsCsv(rows, "\r\n"));
}
