import { readdir, stat } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { counted, InputError, listNames } from "@aftershock/base";
import { type DataSource, PART_NAMES, type PartName } from "../event-data";
import { type DataFile, unpack } from "../formats/archives";
import { openBytes, unreadable } from "../formats/bytes";
import { mayHoldData } from "../formats/data-paths";
import type { FileGroup } from "../formats/open-files";
import { LIMITS } from "../limits";
import { sortNames } from "./names";
import { partOfFile } from "./parts";

/** The files of each part of a split, or all files as one group with no part. */
export interface Sources {
  groups: (FileGroup & { part?: PartName })[];
  warnings: string[];
}

const DEEPEST_FOLDER = 8;
const EXTENSION = /(?:\.(?:[ct]sv|txt|json|jsonl|ndjson|geojson|xlsx|parquet|pkl|pickle|xes|xml))?(?:\.gz|\.zip)?$/i;

/** Finds the files that `data` stands for, through folders and archives, and sorts them into parts. */
export async function gatherSources(data: string | DataSource | DataSource[], signal?: AbortSignal): Promise<Sources> {
  const given = typeof data === "string" ? [{ path: data }] : [data].flat();
  if (given.length === 0) throw new InputError("There is no file to read.");
  const warnings: string[] = [];
  const files: DataFile[] = [];
  let name = "";
  let hasFolder = false;
  for (const source of given) {
    const folder = "path" in source && (await isFolder(source.path)) ? source.path : undefined;
    const folderName = folder === undefined ? "" : basename(resolve(folder));
    const { found, leftOut } = folder === undefined ? { found: [source], leftOut: [] } : await findDataFiles(folder);
    if (leftOut.length > 0) warnings.push(notParts(leftOut));
    hasFolder ||= folder !== undefined;
    for (const each of found) {
      const isNested = folder !== undefined && given.length > 1;
      const bytes = await openBytes(isNested ? { ...each, name: `${folderName}/${each.name}` } : each, signal);
      name ||= folderName || bytes.name;
      for await (const file of unpack(bytes)) if (files.push(file) > LIMITS.files) throw tooManyFiles(name);
    }
  }
  if (files.length === 1)
    return {
      groups: [{ ...groupOf(name, files), part: hasFolder ? partOfFile(files[0].label) : undefined }],
      warnings,
    };
  if (given.length > 1) name = `${name} and ${counted(given.length - 1, "other")}`;
  // The files of a lone zip are labelled as those of a folder are, by their paths within it.
  const all = inOrder(
    given.length === 1 && !hasFolder
      ? files.map((file) => ({ ...file, label: file.label.slice(name.length + 1) }))
      : withDistinctLabels(files, given),
  );
  const candidates = outermostSplit(all) ?? all;
  const parts = partsOf(candidates.map(({ label }) => label));
  const inParts = candidates.filter(({ label }) => partOfFile(label));
  const strays = all.filter((file) => !inParts.includes(file));
  // One file of a list may well be called "test" or "train" without being part of a split.
  if (parts.length === 0 || (parts.length === 1 && strays.length > 0))
    return { groups: [groupOf(name, all)], warnings };
  if (strays.length > 0) warnings.push(notParts(strays.map(({ label }) => label)));
  const groups = parts.map((part) => {
    const own = inParts.filter(({ label }) => partOfFile(label) === part);
    return { ...groupOf(`the ${part} files of ${name}`, own), part };
  });
  return { groups, warnings };
}

/** The least deep files, if they make a split by themselves. Folders beside them then hold other versions of it. */
function outermostSplit(files: DataFile[]): DataFile[] | undefined {
  const depthOf = ({ label }: DataFile): number => label.split("/").length;
  const least = Math.min(...files.map(depthOf));
  const outermost = files.filter((file) => depthOf(file) === least);
  const isOwnName = outermost.some(({ label }) => partOfFile(basename(label)));
  return isOwnName && partsOf(outermost.map(({ label }) => label)).length > 1 ? outermost : undefined;
}

/**
 * The files that a folder stands for, each named by its path within it. Where the folder holds train, dev or test
 * files they are all, and the rest is `leftOut`; otherwise its subfolders are searched too.
 */
export async function findDataFiles(
  folder: string,
): Promise<{ found: { path: string; name: string }[]; leftOut: string[] }> {
  const isSplit = (names: string[]): boolean => partsOf(names).length > 0;
  const top = await listFiles(folder, 0);
  const names = isSplit(top) ? top : await listFiles(folder, DEEPEST_FOLDER);
  if (names.length === 0) throw new InputError(`${folder} is a folder with no data files.`);
  const leftOut = isSplit(names) ? names.filter((name) => !partOfFile(name)) : [];
  const found = leftOut.length > 0 ? names.filter(partOfFile) : names;
  return { found: found.map((name) => ({ path: join(folder, name), name })), leftOut };
}

/** The parts of the split that files make. Several files that all name one part, as "train-delays-1.csv", make none. */
function partsOf(labels: string[]): PartName[] {
  const named = labels.map(partOfFile).filter(Boolean);
  const parts = PART_NAMES.filter((part) => named.includes(part));
  return parts.length === 1 && named.length > 1 ? [] : parts;
}

/** Links to files are followed, but not links to folders, which could lead in a circle. */
async function listFiles(folder: string, depth: number): Promise<string[]> {
  const names: string[] = [];
  const pending = [""];
  for (const prefix of pending) {
    const path = join(folder, prefix);
    const entries = await readdir(path, { withFileTypes: true }).catch((error) =>
      Promise.reject(unreadable(path, error)),
    );
    for (const entry of entries) {
      const name = prefix + entry.name;
      if (entry.isDirectory()) {
        if (depth === 0 || !mayHoldData(`${name}/`)) continue;
        if (name.split("/").length > depth) {
          throw new InputError(`${folder} has folders more than ${depth} deep, which is the limit. Name one of them.`);
        }
        pending.push(`${name}/`);
      } else if (
        mayHoldData(name) &&
        (entry.isFile() || (entry.isSymbolicLink() && !(await isFolder(join(folder, name)))))
      ) {
        names.push(name);
      }
      if (names.length > LIMITS.files || pending.length > LIMITS.files) throw tooManyFiles(folder);
    }
  }
  return sortNames(names);
}

/** Refuses the same table in two formats, whose events would count twice. */
function groupOf(name: string, files: DataFile[]): FileGroup {
  const stems = new Map<string, string>();
  for (const { label } of files) {
    const stem = label.replace(EXTENSION, "");
    const twin = stems.get(stem);
    if (twin !== undefined) {
      const noun = partOfFile(label) ? `${partOfFile(label)} files` : "files of one name";
      throw new InputError(`There are several ${noun}: ${listNames([twin, label])}. Keep one of them.`);
    }
    stems.set(stem, label);
  }
  return { name: files.length === 1 ? files[0].name : name, files };
}

/** Files from different folders may have one name, and are then told apart by their paths or their places in the list. */
function withDistinctLabels(files: DataFile[], given: DataSource[]): DataFile[] {
  if (new Set(files.map(({ label }) => label)).size === files.length) return files;
  return files.map((file, index) => {
    const source = given.length === files.length ? given[index] : undefined;
    const label = source && "path" in source && !source.name ? source.path : `${index + 1}/${file.label}`;
    return { ...file, name: label, label };
  });
}

/** By name, so that ties between files come out the same however the files were listed. */
function inOrder(files: DataFile[]): DataFile[] {
  const ranks = new Map(sortNames(files.map(({ label }) => label)).map((label, rank) => [label, rank]));
  return files.toSorted((left, right) => (ranks.get(left.label) ?? 0) - (ranks.get(right.label) ?? 0));
}

async function isFolder(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isDirectory() ?? false;
}

function notParts(names: string[]): string {
  return `Read the train, dev and test files, and not ${listNames(names, 4)}.`;
}

function tooManyFiles(name: string): InputError {
  return new InputError(`${name} holds more than ${counted(LIMITS.files, "file")}, which is the limit.`);
}
