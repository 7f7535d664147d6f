import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { Random } from "@aftershock/base";

const ROWS_PER_WRITE = 10_000;

/** Kinds of CSV file, from the quickest to read to the slowest. */
export const SHAPES = {
  "Numeric times, 10 marks, 1,000 sequences": {
    header: "sequence,time,mark",
    row: (seconds, random) => `${random.integer(1000)},${seconds.toFixed(4)},${random.integer(10)}`,
  },
  "ISO dates, positions, magnitudes, a quoted text": {
    header: "time,latitude,longitude,mag,type,place",
    row: (seconds, random) => {
      const numbers = [180 * random.uniform() - 90, 360 * random.uniform() - 180, 6 * random.uniform()];
      const cells = [new Date(1.5e12 + 1000 * seconds).toISOString(), ...numbers.map((value) => value.toFixed(3))];
      return `${cells.join(",")},kind ${random.integer(4)},"${random.integer(90)} km N of Town, Region"`;
    },
  },
} satisfies Record<string, { header: string; row: (seconds: number, random: Random) => string }>;

export async function writeEventFile(path: string, shape: keyof typeof SHAPES, rows: number): Promise<void> {
  const { header, row } = SHAPES[shape];
  const random = new Random(1);
  let seconds = 0;
  function nextRow(): string {
    seconds += 20 * random.uniform();
    return `${row(seconds, random)}\n`;
  }
  function* pieces(): Iterable<string> {
    yield `${header}\n`;
    for (let done = 0; done < rows; done += ROWS_PER_WRITE) {
      yield Array.from({ length: Math.min(ROWS_PER_WRITE, rows - done) }, nextRow).join("");
    }
  }
  await pipeline(pieces(), createWriteStream(path));
}
