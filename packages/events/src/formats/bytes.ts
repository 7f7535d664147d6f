import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { basename } from "node:path";
import { pipeline, Readable, type Transform } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { createGunzip } from "node:zlib";
import { InputError } from "@aftershock/base";
import type { DataSource } from "../event-data";
import { LIMITS } from "../limits";

const CHUNK_BYTES = 1 << 16;

/** No table compresses this well, so past `RATIO_FROM` bytes a higher ratio is taken for a decompression bomb. */
const MOST_RATIO = 500;
const RATIO_FROM = 16 << 20;

/** A file's content, which can be read from the start any number of times. */
export interface Bytes {
  name: string;
  chunks(): AsyncIterable<Buffer>;
  /** Where the content lies on disk as it is, for formats that are not read front to back. */
  file?: { path: string; size: number };
}

export interface StoredBytes extends Bytes {
  size: number;
  /** How far the latest reading has come. */
  position: number;
}

export function sourceName(source: DataSource): string {
  return source.name ?? ("path" in source ? basename(source.path) : "");
}

export async function openBytes(source: DataSource, signal?: AbortSignal): Promise<StoredBytes> {
  const name = sourceName(source);
  let content = "bytes" in source ? source.bytes : undefined;
  let file: Bytes["file"];
  if ("path" in source) {
    const { path } = source;
    const facts = await stat(path).catch((error) => Promise.reject(unreadable(path, error)));
    if (facts.isFile()) file = { path, size: facts.size };
    // A pipe can be read only once.
    else content = await readWhole({ name, chunks: () => fileChunks(path) });
  }
  const size = content?.length ?? file?.size ?? 0;
  if (size > LIMITS.bytes) throw tooLarge(name, LIMITS.bytes);
  const stored: StoredBytes = {
    name,
    size,
    file,
    position: 0,
    async *chunks() {
      let position = 0;
      for await (const chunk of file ? fileChunks(file.path) : slices(content ?? new Uint8Array())) {
        signal?.throwIfAborted();
        position += chunk.length;
        stored.position = position;
        yield chunk;
      }
    },
  };
  return stored;
}

/** Views of `content`, with a turn of the event loop between them, so that a server stays responsive. */
export async function* slices(content: Uint8Array): AsyncIterable<Buffer> {
  for (let start = 0; start < content.length; start += CHUNK_BYTES) {
    if (start > 0) await nextTurn();
    yield Buffer.from(content.buffer, content.byteOffset + start, Math.min(CHUNK_BYTES, content.length - start));
  }
}

export function gunzipped(bytes: Bytes): Bytes {
  return { name: bytes.name, chunks: () => decompress(bytes, createGunzip({ chunkSize: CHUNK_BYTES })) };
}

/** The content as `decompressor` unpacks it, within the limits on size. */
export async function* decompress({ name, chunks }: Bytes, decompressor: Transform): AsyncIterable<Buffer> {
  let packed = 0;
  let unpacked = 0;
  async function* counting(): AsyncIterable<Buffer> {
    for await (const chunk of chunks()) {
      packed += chunk.length;
      yield chunk;
    }
  }
  try {
    for await (const chunk of pipeline(Readable.from(counting(), { highWaterMark: 1 }), decompressor, () => {})) {
      unpacked += chunk.length;
      if (unpacked > LIMITS.bytes) throw tooLarge(`${name}, once decompressed,`, LIMITS.bytes);
      if (unpacked > RATIO_FROM && unpacked > MOST_RATIO * packed) {
        throw new InputError(
          `${name} grows more than ${MOST_RATIO} times when decompressed, which is the limit. If it is sound, decompress it first.`,
        );
      }
      yield chunk;
    }
  } catch (error) {
    const isZlibError = String((error as NodeJS.ErrnoException | undefined)?.code).startsWith("Z_");
    throw isZlibError ? damaged(name, "its compressed data is cut short or corrupt") : error;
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
  const whole = isTooLarge(bytes.file?.size ?? 0) ? undefined : await readHead(bytes, LIMITS.bytesInMemory + 1);
  if (whole && !isTooLarge(whole.length)) return whole;
  throw tooLarge(`${bytes.name} has to be held in memory, and`, LIMITS.bytesInMemory);
}

export function damaged(name: string, cause: string): InputError {
  return new InputError(`${name} is damaged: ${cause}. Export or download it again.`);
}

export function tooLarge(subject: string, limit: number): InputError {
  return new InputError(`${subject} is larger than the limit of ${limit / 2 ** 20} MiB. Split it into smaller files.`);
}

async function* fileChunks(path: string): AsyncIterable<Buffer> {
  try {
    // Standard input may be a socket, which cannot be opened by its path.
    yield* path === "/dev/stdin" ? process.stdin : createReadStream(path, { highWaterMark: CHUNK_BYTES });
  } catch (error) {
    throw unreadable(path, error);
  }
}

function unreadable(path: string, error: unknown): unknown {
  const reasons: Record<string, string> = {
    ENOENT: "there is no such file or folder",
    ENOTDIR: "there is no such file or folder",
    EACCES: "permission is denied",
    EISDIR: "it is a folder",
  };
  const reason = reasons[(error as NodeJS.ErrnoException).code ?? ""];
  return reason ? new InputError(`${path} cannot be read: ${reason}.`) : error;
}
