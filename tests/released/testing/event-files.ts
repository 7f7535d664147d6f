import { writeFileSync } from "node:fs";
import { join } from "node:path";

const DAY_MS = 86_400_000;
const START_MS = Date.UTC(2021, 0, 1);

/** The Park–Miller generator. The files must not change when the product's own generator does. */
function uniformsFrom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

/** Times in bursts, whose rate is six times as high in the second half. */
function burstyTimes(uniform: () => number, count: number): number[] {
  let time = 0;
  return Array.from({ length: count }, (_, index) => {
    const meanGap = (uniform() < 0.5 ? 0.05 : 1.5) / (index < count / 2 ? 1 : 6);
    time += 0.001 - meanGap * Math.log(uniform());
    return time;
  });
}

/** Writes `visits.csv` (three marked sequences), `quakes.csv` (dates and places) and `later.csv`, which follows it. */
export function writeEventFiles(folder: string): void {
  const uniform = uniformsFrom(20_210_101);
  const write = (name: string, lines: string[]): void => writeFileSync(join(folder, name), `${lines.join("\n")}\n`);

  const visits = ["north", "south", "west"].flatMap((sequence) =>
    burstyTimes(uniform, 60).map((time) => `${sequence},${time.toFixed(4)},${uniform() < 0.7 ? "call" : "visit"}`),
  );
  write("visits.csv", ["sequence,time,mark", ...visits]);

  const quakes = burstyTimes(uniform, 170).map((days) => {
    const time = new Date(START_MS + Math.round(days * DAY_MS)).toISOString();
    const place = [35 + uniform(), 139 + uniform()].map((degrees) => degrees.toFixed(3));
    return [time, ...place, (3 - 0.43 * Math.log(uniform())).toFixed(1)].join(",");
  });
  const header = "time,latitude,longitude,magnitude";
  write("quakes.csv", [header, ...quakes.slice(0, 160)]);
  write("later.csv", [header, ...quakes.slice(160)]);
}
