import type { Random } from "@aftershock/base";
import { unzipSync, zipSync } from "fflate";

/** Pieces that mean something to one parser or another. */
const TOKENS = [
  "<",
  ">",
  "</",
  '"',
  "&",
  "&a;",
  "\n",
  "\t",
  " ",
  ",",
  "-",
  ".",
  "[",
  "]",
  "{",
  "#",
  "0",
  "99999999999",
  "1e999",
  "NaN",
];

/** The bytes with up to three things cut, repeated, overwritten or put in. */
export function damage(original: Uint8Array, random: Random): Buffer {
  let bytes = Buffer.from(original);
  for (let edits = 1 + random.integer(3); edits > 0 && bytes.length > 0; edits--) {
    const at = random.integer(bytes.length);
    const kind = random.integer(10);
    const before = bytes.subarray(0, at);
    if (kind === 0) bytes = before;
    else if (kind === 1) bytes = Buffer.concat([before, bytes.subarray(random.integer(bytes.length))]);
    else if (kind === 2) bytes.fill(0xff, at, Math.min(bytes.length, at + 4));
    else if (kind < 8) bytes[at] = kind < 5 ? bytes[random.integer(bytes.length)] : random.integer(256);
    else {
      const token = TOKENS[random.integer(TOKENS.length)].repeat(kind === 8 ? 1 : 1 + random.integer(2000));
      bytes = Buffer.concat([before, Buffer.from(token), bytes.subarray(at)]);
    }
  }
  return bytes;
}

/** A sound zip with one damaged file in it, which so gets past the checksum to its own parser. */
export function damageInside(zip: Uint8Array, random: Random): Uint8Array {
  const files = unzipSync(zip);
  const paths = Object.keys(files);
  const path = paths[random.integer(paths.length)];
  return zipSync({ ...files, [path]: damage(files[path], random) }, { level: 0 });
}
