import { constants } from "node:fs";
import { access, rename, stat, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { InputError } from "@aftershock/base";

/** Fails before a long fit and not after it. */
export async function checkWritable(file: string, ...data: string[]): Promise<void> {
  if (data.some((path) => resolve(file) === resolve(path)))
    throw new InputError(`${file} is the ${file.endsWith(".safetensors") ? "model" : "data"}. Write to another file.`);
  const existing = await stat(file).catch(() => undefined);
  if (existing?.isDirectory()) throw new InputError(`${file} is a folder. Give the name of a file.`);
  // A device or a pipe is written to as it is, whoever owns its folder.
  if (existing && !existing.isFile()) return;
  await access(dirname(resolve(file)), constants.W_OK).catch(() => {
    throw new InputError(`${file} cannot be written. Check that its folder exists and is yours to write in.`);
  });
}

/** An interruption leaves the old file or the new one, never half of either. Devices and pipes are written to as they are. */
export async function replaceFile(file: string, bytes: Uint8Array): Promise<void> {
  if ((await stat(file).catch(() => undefined))?.isFile() === false) return writeFile(file, bytes);
  const draft = `${file}.${process.pid}.part`;
  await writeFile(draft, bytes);
  await rename(draft, file);
}
