import { type BackupSummary, restoreBackup, writeBackup } from "@aftershock/store";
import { formatCell, inert, printResult } from "../output";
import { withDatabase } from "./database";
import type { DataDirFlags } from "./flags";

export async function backUp(file: string, flags: DataDirFlags): Promise<void> {
  const summary = await withDatabase(flags.dataDir, { create: false }, (url) => writeBackup(url, file));
  printResult(flags, { file, ...summary }, () => `Wrote ${describeRows(summary)} to ${inert(file)}.`);
}

export async function restore(file: string, flags: DataDirFlags): Promise<void> {
  const summary = await withDatabase(flags.dataDir, { create: true }, (url) => restoreBackup(url, file));
  printResult(flags, { file, ...summary }, () => `Restored ${describeRows(summary)}, as of ${summary.createdAt}.`);
}

function describeRows({ rows }: BackupSummary): string {
  return ["User", "Dataset", "Run"]
    .map((table) => `${formatCell(rows[table])} ${table.toLowerCase()}${rows[table] === 1 ? "" : "s"}`)
    .join(", ");
}
