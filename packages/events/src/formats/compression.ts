import { pipeline, Readable, type Transform } from "node:stream";
import { createGunzip } from "node:zlib";
import { InputError } from "@aftershock/base";
import { LIMITS } from "../limits";
import { type Bytes, CHUNK_BYTES, damaged, tooLarge } from "./bytes";

export function gunzipped(bytes: Bytes): Bytes {
  const { name, stored } = bytes;
  return { name, stored, chunks: decompressing(bytes, () => createGunzip({ chunkSize: CHUNK_BYTES })) };
}

/**
 * The chunks of `packed` as a decompressor unpacks them, within the limits on size and growth. Those hold for this
 * content, and again for all that comes out of its stored file, since an archive may hold many small bombs.
 */
export function decompressing(packed: Bytes, createDecompressor: () => Transform): Bytes["chunks"] {
  const { name, stored } = packed;
  let furthest = 0;
  return async function* () {
    let read = 0;
    let unpacked = 0;
    async function* counting(): AsyncIterable<Buffer> {
      for await (const chunk of packed.chunks()) {
        read += chunk.length;
        yield chunk;
      }
    }
    const source = Readable.from(counting(), { highWaterMark: 1 });
    try {
      for await (const chunk of pipeline(source, createDecompressor(), () => {})) {
        unpacked += chunk.length;
        stored.unpacked += Math.max(0, unpacked - furthest);
        furthest = Math.max(furthest, unpacked);
        checkGrowth(name, read, unpacked);
        checkGrowth(stored.name, stored.size, stored.unpacked);
        yield chunk;
      }
    } catch (error) {
      const isZlibError = String((error as NodeJS.ErrnoException | undefined)?.code).startsWith("Z_");
      throw isZlibError ? damaged(name, "its compressed data is cut short or corrupt") : error;
    }
  };
}

/** No table compresses as well as the limit, so more growth than that is taken for a decompression bomb. */
export function checkGrowth(name: string, packed: number, unpacked: number): void {
  if (unpacked > LIMITS.bytes) throw tooLarge(`${name}, once decompressed,`, LIMITS.bytes);
  if (unpacked <= LIMITS.growthFrom || unpacked <= LIMITS.growth * packed) return;
  throw new InputError(
    `${name} grows more than ${LIMITS.growth} times when decompressed, which is the limit. If it is sound, decompress it first.`,
  );
}
