import { readFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { InputError, Random } from "@aftershock/base";
import { expect, it } from "vitest";
import { read, workbook } from "../testing/files";
import { writeEvents } from "../write/write-events";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 150);
const fixture = (name: string): Buffer => readFileSync(new URL(`../testing/fixtures/${name}`, import.meta.url));
const csv =
  'sequence,time,mark,x,y\na,25/03/2021 14:05,"é, 1",1.5,2\na,26/03/2021 09:00,b,,\nb,27/03/2021 10:30,b,3,4\n';
const { log } = await read(csv);

function damage(original: Uint8Array, random: Random): Buffer {
  let bytes = Buffer.from(original);
  for (let edits = 1 + random.integer(3); edits > 0 && bytes.length > 0; edits--) {
    const at = random.integer(bytes.length);
    const kind = random.integer(8);
    if (kind === 0) bytes = bytes.subarray(0, at);
    else if (kind === 1) bytes = Buffer.concat([bytes.subarray(0, at), bytes.subarray(random.integer(bytes.length))]);
    else if (kind === 2) bytes.fill(0xff, at, Math.min(bytes.length, at + 4));
    else bytes[at] = kind < 5 ? bytes[random.integer(bytes.length)] : random.integer(256);
  }
  return bytes;
}

it.each<[string, Uint8Array]>([
  ["CSV", Buffer.from(csv)],
  ["UTF-16", Buffer.from(csv, "utf16le")],
  ["gzip", gzipSync(csv)],
  [
    "JSON",
    Buffer.from(
      '{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"time":1},"geometry":{"type":"Point","coordinates":[1,2]}}]}',
    ),
  ],
  ["EasyTPP", await buffer(writeEvents(log, "easytpp"))],
  [
    "xlsx",
    workbook({
      Log: [
        ["time", "mark"],
        [{ date: 44_280.5 }, "a"],
      ],
    }),
  ],
  ["Parquet", await buffer(writeEvents(log, "parquet"))],
  ["Parquet from Arrow", fixture("arrow.parquet")],
  ["Parquet with lists", fixture("easytpp.parquet")],
  ["pickle", fixture("easytpp-numpy-arrays-4.pkl")],
  ["text pickle", fixture("easytpp-protocol-0.pkl")],
])("damaged %s gives an input error or a sound log, and never a crash or a hang", async (_, original) => {
  for (let run = 0; run < RUNS; run++) {
    const result = await read(damage(original, new Random(run)), { skipBadRows: run % 2 === 0 }).catch(
      (error) => error,
    );
    if (result instanceof InputError) continue;
    if (result instanceof Error) throw new Error(`Run ${run}: ${result.stack}`);
    for (const { times, marks } of result.log.sequences) {
      expect(times.every((time: number, index: number) => Number.isFinite(time) && !(time < times[index - 1]))).toBe(
        true,
      );
      expect(marks.every((mark: number) => mark in result.log.marks)).toBe(true);
    }
  }
});

it("a compressed file that is cut short is an error, even when bad rows are skipped", async () => {
  await expect(read(gzipSync(csv).subarray(0, -10), { skipBadRows: true })).rejects.toThrow(/damaged/);
});
