import { crc32, createInflateRaw } from "node:zlib";
import { InputError } from "@aftershock/base";
import { LIMITS } from "../limits";
import { type Bytes, damaged, decompress, slices, tooLarge } from "./bytes";

const DIRECTORY_END = Buffer.from("PK\x05\x06", "latin1");
const DIRECTORY_ENTRY = 0x02014b50;
const IN_ZIP64_FIELD = 0xffffffff;

/** The files in a zip archive, by path. Each is inflated as it is read, and checked against its checksum at the end. */
export function listZip(name: string, archive: Buffer): Map<string, Bytes> {
  const files = new Map<string, Bytes>();
  try {
    const end = archive.lastIndexOf(DIRECTORY_END);
    let at = archive.readUInt32LE(end < 0 ? end : end + 16);
    if (at === IN_ZIP64_FIELD) at = Number(archive.readBigUInt64LE(Number(archive.readBigUInt64LE(end - 12)) + 48));
    while (archive.readUInt32LE(at) === DIRECTORY_ENTRY) {
      const [pathLength, extraLength, commentLength] = [28, 30, 32].map((field) => archive.readUInt16LE(at + field));
      const path = archive.toString("utf8", at + 46, at + 46 + pathLength).replaceAll("\\", "/");
      const extra = archive.subarray(at + 46 + pathLength, at + 46 + pathLength + extraLength);
      if (!path.endsWith("/")) files.set(path, openEntry(name, archive, at, extra));
      at += 46 + pathLength + extraLength + commentLength;
    }
  } catch (error) {
    throw error instanceof RangeError ? damaged(name, "its zip directory is cut short or corrupt") : error;
  }
  return files;
}

function openEntry(name: string, archive: Buffer, at: number, extra: Buffer): Bytes {
  let wide = 0;
  while (wide < extra.length - 4 && extra.readUInt16LE(wide) !== 1) wide += 4 + extra.readUInt16LE(wide + 2);
  const [size, packedSize, offset] = [24, 20, 42].map((field) => {
    const value = archive.readUInt32LE(at + field);
    if (value !== IN_ZIP64_FIELD) return value;
    wide += 8;
    return Number(extra.readBigUInt64LE(wide - 4));
  });
  const flags = archive.readUInt16LE(at + 8);
  const method = archive.readUInt16LE(at + 10);
  const checksum = archive.readUInt32LE(at + 16);
  const start = offset + 30 + archive.readUInt16LE(offset + 26) + archive.readUInt16LE(offset + 28);
  const packed: Bytes = { name, chunks: () => slices(archive.subarray(start, start + packedSize)) };
  return {
    name,
    async *chunks() {
      if (flags & 1 || (method !== 0 && method !== 8)) {
        throw new InputError(`${name} is encrypted, or compressed in an unusual way. Unpack it first.`);
      }
      if (size > LIMITS.bytes) throw tooLarge(`${name}, once decompressed,`, LIMITS.bytes);
      let sum = 0;
      for await (const chunk of method === 0
        ? packed.chunks()
        : decompress(packed, createInflateRaw({ chunkSize: 1 << 16 }))) {
        sum = crc32(chunk, sum);
        yield chunk;
      }
      if (sum !== checksum) throw damaged(name, "its content does not match its checksum");
    },
  };
}
