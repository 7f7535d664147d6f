import { InputError, listNames, quoted } from "@aftershock/base";
import type { ReadOptions } from "../read-options";
import { kindOf } from "../table/cell-kinds";
import { nameScore } from "../table/column-names";
import { Findings, firstRows, type Table } from "../table/table";
import type { DataFile } from "./archives";
import { readHead } from "./bytes";
import { columnKeys, findCopies, joinTables, type Member } from "./join-tables";
import { openTable } from "./open-table";

/** Files that are read as one table, under one name. */
export interface FileGroup {
  name: string;
  files: DataFile[];
}

/** Of the files on disk that a group lies in. */
export function storedSize({ files }: FileGroup): number {
  return [...new Set(files.map(({ stored }) => stored))].reduce((sum, { size }) => sum + size, 0);
}

interface OpenFile extends Member {
  file: DataFile;
  keys: Set<string>;
  findings: Findings;
}

/** Opens files with one header as one table. Notes and look-up tables beside them are left out, with a warning. */
export async function openFiles({ name, files }: FileGroup, options: ReadOptions, findings: Findings): Promise<Table> {
  if (files.length === 1) {
    const member = { table: await openTable(files[0], options, findings), label: files[0].label };
    return joinTables(member.table.name, "file", [member], options, findings);
  }
  const opened: OpenFile[] = [];
  const empty: string[] = [];
  for (const file of files) {
    const head = await readHead(file, 16);
    if (head.length < 16 && /^\s*(?:\[\s*\]\s*)?$/.test(head.toString())) {
      empty.push(file.label);
      continue;
    }
    opened.push(await openMember(file, options));
  }
  if (opened.length === 0) throw new InputError(`Every file of ${name} is empty.`);
  if (empty.length > 0) findings.warn(`Left out ${listNames(empty, 4)}, with nothing in it.`);
  const members = await keepAlike(opened, options, findings);
  for (const [copy, original] of await findCopies(members)) {
    findings.warn(
      `${quoted(copy.label)} repeats rows of ${quoted(original.label)}, so those events count twice. Remove one of the files.`,
      "copies",
    );
  }
  if (options.year !== undefined) {
    findings.warn(
      `Each file was taken to begin in ${options.year}. If they span a new year, pass --end and no --year.`,
    );
  }
  findings.include(members);
  return joinTables(name, "file", members, options, findings);
}

async function openMember(file: DataFile, options: ReadOptions): Promise<OpenFile> {
  const findings = new Findings();
  const table = await openTable(file, options, findings);
  table.release?.();
  return { file, table, label: file.label, keys: new Set(columnKeys(table)), findings };
}

/** A short file may not show its layout, so one that does not match the others is opened again with theirs. */
async function openLike(usual: OpenFile, other: OpenFile, options: ReadOptions): Promise<OpenFile> {
  const { inputFormat, layout = "rows", delimiter } = usual.findings.settings;
  const shown: ReadOptions = inputFormat ? { inputFormat } : { layout, delimiter };
  const again = await openMember(other.file, { ...shown, ...options }).catch((error) =>
    error instanceof InputError ? other : Promise.reject(error),
  );
  if (areAlike(usual, again)) return again;
  const columnsOf = ({ table }: OpenFile): string => `${table.name} has the columns ${listNames(table.header, 8)}`;
  throw new InputError(
    `The files do not match: ${columnsOf(other)}, but ${columnsOf(usual)}. Keep only files with one header together.`,
  );
}

/** The files with the commonest header, or with one that only adds or lacks columns. */
async function keepAlike(files: OpenFile[], options: ReadOptions, findings: Findings): Promise<OpenFile[]> {
  const byHeader = new Map<string, OpenFile[]>();
  for (const file of files) {
    const key = [...file.keys].sort().join();
    const group = byHeader.get(key) ?? [];
    group.push(file);
    byHeader.set(key, group);
  }
  const sizeOf = (group: OpenFile[]): number => group.reduce((sum, { file }) => sum + (file.access?.size ?? 0), 0);
  const groups = [...byHeader.values()].sort(
    (left, right) => right.length - left.length || sizeOf(right) - sizeOf(left),
  );
  const timed: OpenFile[][] = [];
  for (const group of groups) if (groups.length === 1 || (await mayHoldTimes(group[0].table))) timed.push(group);
  const candidates = (timed.length > 0 ? timed : groups).flat();
  const [usual] = candidates;
  const kept = new Map<OpenFile, OpenFile>();
  const lacking = new Set<string>();
  for (const candidate of candidates) {
    const file = areAlike(usual, candidate) ? candidate : await openLike(usual, candidate, options);
    kept.set(candidate, file);
    for (const name of [...columnsOnlyIn(file, usual), ...columnsOnlyIn(usual, file)]) lacking.add(name);
  }
  if (lacking.size > 0 && usual.table.freeForm) {
    findings.warn(
      `Not every file has ${listNames([...lacking], 4)}. Where a column is lacking, it was taken as empty.`,
    );
  }
  const strays = files.filter((file) => !kept.has(file)).map(({ label }) => label);
  if (strays.length > 0) findings.warn(`Left out ${listNames(strays, 4)}, with other columns and no times.`);
  return files.flatMap((file) => kept.get(file) ?? []);
}

function columnsOnlyIn(file: OpenFile, other: OpenFile): string[] {
  const keys = [...file.keys];
  return file.table.header.filter((_, column) => !other.keys.has(keys[column]));
}

/** Records have only the fields that they need, so theirs may differ more than headers may. */
function areAlike(file: OpenFile, other: OpenFile): boolean {
  if (!file.table.hasHeader || !other.table.hasHeader) return file.table.header.join() === other.table.header.join();
  const fewest = Math.min(file.keys.size, other.keys.size);
  const shared = file.keys.size - columnsOnlyIn(file, other).length;
  const areRecords = !file.table.freeForm && file.table.format === other.table.format;
  return shared === fewest || (areRecords && 2 * shared > fewest);
}

async function mayHoldTimes(table: Table): Promise<boolean> {
  if (table.header.some((name) => name.split(" ").length <= 4 && nameScore(name, "time") > 0)) return true;
  const { rows } = await firstRows(table.batches(), 20);
  table.release?.();
  const holdsTime = (row: (typeof rows)[number]): boolean =>
    row.map(kindOf).some((kind) => kind === "date" || kind === "clock" || (kind === "number" && !table.hasHeader));
  return 2 * rows.filter(holdsTime).length > rows.length;
}
