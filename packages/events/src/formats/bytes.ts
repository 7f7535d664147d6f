import { createReadStream } from "node:fs";
import { open, stat } from "node:fs/promises";
import { basename } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { InputError } from "@aftershock/base";
import type { DataSource } from "../event-data";
import { LIMITS } from "../limits";

export const CHUNK_BYTES = 1 << 16;

/** A file's content, which can be read from the start any number of times. */
export interface Bytes {
  name: string;
  chunks(): AsyncIterable<Buffer>;
  /** The file that this content is, or was unpacked from. */
  stored: StoredFile;
  /** Where the content is not packed, for formats that are not read front to back. */
  access?: RandomAccess;
}

export interface StoredFile {
  name: string;
  size: number;
  /** How far the latest reading has come. */
  position: number;
  /** How many bytes have been decompressed out of it, on all levels. */
  unpacked: number;
}

export interface RandomAccess {
  size: number;
  /** A copy with a buffer of its own. Rejects if the range does not lie within the content. */
  read(start: number, end: number): Promise<Uint8Array<ArrayBuffer>>;
  chunks(start: number, end: number): AsyncIterable<Buffer>;
}

export async function openBytes(source: DataSource, signal?: AbortSignal): Promise<Bytes> {
  const name = source.name ?? ("path" in source ? basename(source.path) : "");
  const stored = { name, size: 0, position: 0, unpacked: 0 };
  const plain = "path" in source ? await openPath(source.path, stored) : inMemory(source.bytes);
  stored.size = plain.size;
  if (plain.size > LIMITS.bytes) throw tooLarge(name, LIMITS.bytes);
  async function* chunks(start = 0, end = plain.size): AsyncIterable<Buffer> {
    let position = start;
    for await (const chunk of plain.chunks(start, end)) {
      signal?.throwIfAborted();
      position += chunk.length;
      stored.position = position;
      yield chunk;
    }
  }
  return { name, stored, chunks, access: { ...plain, chunks } };
}

export async function randomAccess(bytes: Bytes): Promise<RandomAccess> {
  return bytes.access ?? inMemory(await readWhole(bytes));
}

async function openPath(path: string, stored: StoredFile): Promise<RandomAccess> {
  const facts = await stat(path).catch((error) => Promise.reject(unreadable(path, error)));
  // A pipe can be read only once.
  if (!facts.isFile()) return inMemory(await readWhole({ name: stored.name, stored, chunks: () => fileChunks(path) }));
  const { size } = facts;
  return {
    size,
    async read(start, end) {
      checkRange(start, end, size);
      const handle = await open(path).catch((error) => Promise.reject(unreadable(path, error)));
      const target = new Uint8Array(end - start);
      await handle.read(target, 0, target.length, start).finally(() => handle.close());
      return target;
    },
    chunks: (start, end) => (start < end ? fileChunks(path, { start, end: end - 1 }) : slices(new Uint8Array())),
  };
}

function inMemory(content: Uint8Array): RandomAccess {
  return {
    size: content.length,
    async read(start, end) {
      checkRange(start, end, content.length);
      return new Uint8Array(content.subarray(start, end));
    },
    chunks: (start, end) => slices(content.subarray(start, end)),
  };
}

function checkRange(start: number, end: number, size: number): void {
  if (!(start >= 0 && start <= end && end <= size)) throw new RangeError("a part of it lies outside the file");
}

/** Views of `content`, with a turn of the event loop between them, so that a server stays responsive. */
async function* slices(content: Uint8Array): AsyncIterable<Buffer> {
  for (let start = 0; start < content.length; start += CHUNK_BYTES) {
    if (start > 0) await nextTurn();
    yield Buffer.from(content.buffer, content.byteOffset + start, Math.min(CHUNK_BYTES, content.length - start));
  }
}

/** At least `length` bytes from the start, unless there are fewer. */
export async function readHead(bytes: Bytes, length: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of bytes.chunks()) {
    chunks.push(chunk);
    size += chunk.length;
    if (size >= length) break;
  }
  return Buffer.concat(chunks);
}

export async function readWhole(bytes: Bytes): Promise<Buffer> {
  const isTooLarge = (size: number): boolean => size > LIMITS.bytesInMemory;
  const whole = isTooLarge(bytes.access?.size ?? 0) ? undefined : await readHead(bytes, LIMITS.bytesInMemory + 1);
  if (whole && !isTooLarge(whole.length)) return whole;
  throw tooLarge(`${bytes.name} has to be held in memory, and`, LIMITS.bytesInMemory);
}

export function damaged(name: string, cause: string): InputError {
  return new InputError(`${name} is damaged: ${cause}. Export or download it again.`);
}

export function tooLarge(subject: string, limit: number): InputError {
  return new InputError(`${subject} is larger than the limit of ${limit / 2 ** 20} MiB. Split it into smaller files.`);
}

async function* fileChunks(path: string, range?: { start: number; end: number }): AsyncIterable<Buffer> {
  try {
    // Standard input may be a socket, which cannot be opened by its path.
    const isStream = path === "/dev/stdin" && !range;
    yield* isStream ? process.stdin : createReadStream(path, { highWaterMark: CHUNK_BYTES, ...range });
  } catch (error) {
    throw unreadable(path, error);
  }
}

export function unreadable(path: string, error: unknown): unknown {
  const reasons: Record<string, string> = {
    ENOENT: "there is no such file or folder",
    ENOTDIR: "there is no such file or folder",
    EACCES: "permission is denied",
    EISDIR: "it is a folder",
  };
  const reason = reasons[(error as NodeJS.ErrnoException).code ?? ""];
  return reason ? new InputError(`${path} cannot be read: ${reason}.`) : error;
}
