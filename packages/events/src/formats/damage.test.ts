import { readFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { InputError, Random } from "@aftershock/base";
import { zipSync } from "fflate";
import { expect, it } from "vitest";
import { damage, damageInside } from "../testing/damage";
import { read, type SheetCell, workbook } from "../testing/files";
import * as SAMPLES from "../testing/samples";
import { writeEvents } from "../write/write-events";

const RUNS = Number(process.env.PROPERTY_RUNS ?? 40);
/** Far above what any of these small files needs, and far below what a loop or a trusted length would take. */
const CAP = { seconds: 5, megabytes: 400 };
const fixture = (name: string): Buffer => readFileSync(new URL(`../testing/fixtures/${name}`, import.meta.url));
const csv =
  'sequence,time,mark,x,y\na,25/03/2021 14:05,"é, 1",1.5,2\na,26/03/2021 09:00,b,,\nb,27/03/2021 10:30,b,3,4\n';
const { log } = await read(csv);

const sheet = (day: number): SheetCell[][] => [
  ["time", "mark"],
  [{ date: day }, "a"],
];
const sheets = workbook({ March: sheet(44_280.5), April: sheet(44_300) });
const zip = zipSync({ "a.csv": Buffer.from(csv), "b/c.csv.gz": gzipSync(csv) }, { mtime: "2020-01-01" });

it.each<[string, Uint8Array, typeof damageInside?]>([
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
  ["xlsx", sheets],
  ["parts of xlsx", sheets, damageInside],
  ["zip", zip],
  ["files in a zip", zip, damageInside],
  ["tick", Buffer.from("[[[0.5,1,4],[],[2]],[[3],[],[]]]")],
  ["nested JSON", Buffer.from('{"a":{"b":[{"c":{"time":1},"d":[{"e":2}]},{"c":{"time":3}}]}}')],
  ...Object.entries(SAMPLES).map(([name, text]): [string, Uint8Array] => [name, Buffer.from(text)]),
  ["Parquet with decimals", fixture("exact.parquet")],
  ["Parquet", await buffer(writeEvents(log, "parquet"))],
  ["Parquet from Arrow", fixture("arrow.parquet")],
  ["Parquet with lists", fixture("easytpp.parquet")],
  ["pickle", fixture("easytpp-numpy-arrays-4.pkl")],
  ["text pickle", fixture("easytpp-protocol-0.pkl")],
])(
  "damaged %s gives an input error or a sound log, and never a crash or a hang",
  async (_, original, spoil = damage) => {
    const { maxRSS } = process.resourceUsage();
    for (let run = 0; run < RUNS; run++) {
      const content = spoil(original, new Random(run));
      const began = process.cpuUsage();
      const result = await read(content, { skipBadRows: run % 2 === 0 }).catch((error) => error);
      expect(process.cpuUsage(began).user / 1e6, `Seconds of run ${run}`).toBeLessThan(CAP.seconds);
      expect((process.resourceUsage().maxRSS - maxRSS) / 1024, `Memory of run ${run}`).toBeLessThan(CAP.megabytes);
      if (result instanceof InputError) continue;
      if (result instanceof Error) throw new Error(`Run ${run}: ${result.stack}`);
      for (const { times, marks } of result.log.sequences) {
        expect(times.every((time: number, index: number) => Number.isFinite(time) && !(time < times[index - 1]))).toBe(
          true,
        );
        expect(marks.every((mark: number) => mark in result.log.marks)).toBe(true);
      }
    }
  },
);

it("a compressed file that is cut short is an error, even when bad rows are skipped", async () => {
  await expect(read(gzipSync(csv).subarray(0, -10), { skipBadRows: true })).rejects.toThrow(/damaged/);
});
