import { isUtf8 } from "node:buffer";
import { PassThrough } from "node:stream";
import { crc32, createInflateRaw } from "node:zlib";
import { counted, InputError } from "@aftershock/base";
import yauzl, { type Entry, type ZipFile } from "yauzl";
import { LIMITS } from "../limits";
import { type Bytes, CHUNK_BYTES, damaged, type RandomAccess, randomAccess } from "./bytes";
import { checkGrowth, decompressing } from "./compression";

const STORED = 0;
const DEFLATED = 8;
const UTF8_FLAG = 0x800;
const DIRECTORY_END = { signature: Buffer.from("PK\x05\x06", "latin1"), length: 22, commentLengthAt: 20 };
const TAIL_BYTES = 1 << 17;

class ArchiveReader extends yauzl.RandomAccessReader {
  constructor(private readonly archive: RandomAccess) {
    super();
  }

  override read(target: Buffer, offset: number, length: number, at: number, done: (error: Error | null) => void): void {
    this.archive.read(at, at + length).then((bytes) => {
      target.set(bytes, offset);
      done(null);
    }, done);
  }
}

export function looksLikeZip(head: Buffer): boolean {
  return /^504b(?:0304|0506)/.test(head.toString("hex", 0, 4));
}

/**
 * The files in a zip archive, by path. Each is inflated as it is read, and checked against its checksum.
 * Paths are only labels: nothing is ever written to disk.
 */
export async function listZip(bytes: Bytes): Promise<Map<string, Bytes>> {
  const { name } = bytes;
  const archive = await randomAccess(bytes);
  const files = new Map<string, Bytes>();
  try {
    const options = { decodeStrings: false, autoClose: false };
    const zip = await yauzl.fromRandomAccessReaderPromise(new ArchiveReader(archive), await endOf(archive), options);
    if (zip.entryCount > LIMITS.files) {
      throw new InputError(`${name} holds more than ${counted(LIMITS.files, "file")}, which is the limit.`);
    }
    for await (const entry of zip.eachEntry()) {
      // Many programs write UTF-8 names without saying so.
      const flags = entry.generalPurposeBitFlag | (isUtf8(entry.fileNameRaw) ? UTF8_FLAG : 0);
      const path = yauzl.getFileNameLowLevel(flags, entry.fileNameRaw, entry.extraFields, false).replaceAll("\0", "");
      if (files.has(path) && !path.endsWith("/")) throw new Error("two of its files have one name");
      if (!path.endsWith("/")) files.set(path, openEntry(bytes, archive, zip, entry));
    }
  } catch (error) {
    throw error instanceof InputError ? error : damaged(name, "its zip directory is cut short or corrupt");
  }
  return files;
}

/** Where the archive ends. Web servers sometimes send a page after it. */
async function endOf({ size, read }: RandomAccess): Promise<number> {
  const start = Math.max(0, size - TAIL_BYTES);
  const tail = Buffer.from(await read(start, size));
  const at = tail.lastIndexOf(DIRECTORY_END.signature);
  if (at < 0) return size;
  return Math.min(size, start + at + DIRECTORY_END.length + tail.readUInt16LE(at + DIRECTORY_END.commentLengthAt));
}

function openEntry({ name, stored }: Bytes, archive: RandomAccess, zip: ZipFile, entry: Entry): Bytes {
  const { compressionMethod: method, compressedSize, uncompressedSize } = entry;
  async function* packedChunks(): AsyncIterable<Buffer> {
    const { fileDataStart: start } = await zip
      .readLocalFileHeaderPromise(entry, { minimal: true })
      .catch(() => Promise.reject(damaged(name, "a file in it is not where its zip directory says")));
    yield* archive.chunks(start, start + compressedSize);
  }
  const packed = { name, stored, chunks: packedChunks };
  // Stored entries count towards the limits too, since many of them can share the same bytes.
  const unpacked = decompressing(packed, () =>
    method === STORED ? new PassThrough() : createInflateRaw({ chunkSize: CHUNK_BYTES }),
  );
  return {
    name,
    stored,
    async *chunks() {
      if (entry.isEncrypted() || (method !== STORED && method !== DEFLATED)) {
        throw new InputError(`${name} is encrypted, or compressed in an unusual way. Unpack it first.`);
      }
      checkGrowth(name, compressedSize, uncompressedSize);
      let checksum = 0;
      for await (const chunk of unpacked()) {
        checksum = crc32(chunk, checksum);
        yield chunk;
      }
      if (checksum !== entry.crc32) throw damaged(name, "its content does not match its checksum");
    },
  };
}
