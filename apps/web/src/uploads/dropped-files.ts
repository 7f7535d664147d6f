import { mayHoldData } from "@aftershock/events/data-paths";

/** The files of a folder that may hold events, each named by its path within the folder. */
export function filesOfFolder(files: { path: string; file: File }[]): File[] {
  return files
    .map(({ path, file }) => new File([file], path.replace(/^\/?[^/]+\//, "")))
    .filter(({ name }) => mayHoldData(name));
}

/** All that was dropped, with each folder's files in its place. */
export async function droppedFiles(entries: FileSystemEntry[]): Promise<File[]> {
  const found = await Promise.all(
    entries.map(async (entry) => {
      const files = await filesIn(entry);
      if (entry.isFile) return files.map(({ file }) => file);
      // Of several folders, each keeps its name, which may be "train" or "test".
      const prefix = entries.length > 1 ? "dropped" : "";
      return filesOfFolder(files.map(({ path, file }) => ({ path: prefix + path, file })));
    }),
  );
  return found.flat();
}

async function filesIn(entry: FileSystemEntry): Promise<{ path: string; file: File }[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ path: entry.fullPath, file }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files = [];
  // A reader gives a hundred entries at a time.
  for (;;) {
    const children = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (children.length === 0) return files;
    for (const child of children) files.push(...(await filesIn(child)));
  }
}
