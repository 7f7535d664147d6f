import { InputError } from "@aftershock/base";
import type { StoredArray } from "@aftershock/process";
import { z } from "zod";

/** The safetensors layout: an 8-byte header length, a JSON header, then the arrays' little-endian bytes. */
export interface Safetensors {
  arrays: Record<string, StoredArray>;
  metadata: Record<string, string>;
}

const LARGEST_HEADER = 100_000_000;
const ARRAY_TYPES = { F32: Float32Array, F64: Float64Array } as const;

const size = z.number().int().nonnegative();
const entrySchema = z.object({
  dtype: z.enum(["F32", "F64"]),
  shape: z.array(size).max(16),
  data_offsets: z.tuple([size, size]),
});
const headerSchema = z.object({ __metadata__: z.record(z.string(), z.string()).default({}) }).catchall(entrySchema);

/** An array's name, and the bytes that hold it. */
export function arrayBytes(arrays: Record<string, StoredArray>): [string, Uint8Array][] {
  // Wider types come first, so that every array is aligned with no padding, which the format forbids.
  return Object.entries(arrays)
    .sort(([a, x], [b, y]) => y.values.BYTES_PER_ELEMENT - x.values.BYTES_PER_ELEMENT || (a < b ? -1 : 1))
    .map(([name, { values }]) => [name, new Uint8Array(values.buffer, values.byteOffset, values.byteLength)]);
}

export function writeSafetensors({ arrays, metadata }: Safetensors): Uint8Array {
  const parts = arrayBytes(arrays);
  let length = 0;
  const entries = parts.map(([name, bytes]) => {
    const { shape, values } = arrays[name];
    length += bytes.length;
    const dtype = values.BYTES_PER_ELEMENT === 8 ? "F64" : "F32";
    return [name, { dtype, shape, data_offsets: [length - bytes.length, length] }];
  });
  const header = new TextEncoder().encode(JSON.stringify({ __metadata__: metadata, ...Object.fromEntries(entries) }));
  let offset = 8 + 8 * Math.ceil(header.length / 8);
  const file = new Uint8Array(offset + length).fill(0x20, 8, offset);
  new DataView(file.buffer).setBigUint64(0, BigInt(offset - 8), true);
  file.set(header, 8);
  for (const [, bytes] of parts) {
    file.set(bytes, offset);
    offset += bytes.length;
  }
  return file;
}

/** Throws an `InputError` whose message completes "The file …". It never allocates more than the file's own size. */
export function readSafetensors(file: Uint8Array): Safetensors {
  if (file.length < 10 || file[8] !== 0x7b) throw new InputError("is not in the safetensors format");
  const headerLength = Number(new DataView(file.buffer, file.byteOffset).getBigUint64(0, true));
  if (headerLength > LARGEST_HEADER) throw new InputError("is not in the safetensors format");
  if (8 + headerLength > file.length) throw new InputError("is cut short");
  const header = headerSchema.safeParse(parseJson(new TextDecoder().decode(file.subarray(8, 8 + headerLength))));
  if (!header.success) throw new InputError("has a header that cannot be read");

  const { __metadata__: metadata, ...entries } = header.data;
  const data = file.subarray(8 + headerLength);
  let end = 0;
  const arrays = Object.entries(entries)
    .sort(([, a], [, b]) => a.data_offsets[0] - b.data_offsets[0] || a.data_offsets[1] - b.data_offsets[1])
    .map(([name, { dtype, shape, data_offsets: offsets }]) => {
      const type = ARRAY_TYPES[dtype];
      const length = shape.reduce((product, extent) => product * extent, type.BYTES_PER_ELEMENT as number);
      if (offsets[0] !== end || offsets[1] !== end + length)
        throw new InputError("has arrays that do not fit together");
      end += length;
      if (end > data.length) throw new InputError("is cut short");
      return [name, { shape, values: new type(new Uint8Array(data.subarray(offsets[0], end)).buffer) }] as const;
    });
  if (end < data.length) throw new InputError("has bytes after its last array");
  return { arrays: Object.fromEntries(arrays), metadata };
}

/** Undefined for text that is not JSON. */
export function parseJson(text: string | undefined): unknown {
  try {
    return JSON.parse(text ?? "");
  } catch {
    return undefined;
  }
}
