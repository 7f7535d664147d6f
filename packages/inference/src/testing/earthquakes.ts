import type { Random } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";

export interface Quake {
  time: number;
  x: number;
  y: number;
  magnitude: number;
}

/** An ETAS in days and degrees with b = 1 from magnitude 2, in tenths, and a branching ratio of about a half. */
const ETAS = { rate: 1, productivity: 0.15, alpha: 1.6, c: 0.005, p: 1.2, width: 0.01, largest: 6 };

function drawMagnitude(random: Random): number {
  return Math.min(ETAS.largest, Math.round(19.5 + (10 * random.exponential()) / Math.LN10) / 10);
}

/** A shock with all its descendants up to `end`. Its own productivity is `factor` times the usual. */
export function withAftershocks(shock: Quake, end: number, random: Random, factor = 1): Quake[] {
  const quakes = [shock];
  for (const parent of quakes) {
    const expected =
      (parent === shock ? factor : 1) * ETAS.productivity * Math.exp(ETAS.alpha * (parent.magnitude - 2));
    for (let left = expected - random.exponential(); left > 0; left -= random.exponential()) {
      const time = parent.time + ETAS.c * (random.uniform() ** (1 / (1 - ETAS.p)) - 1);
      const [x, y] = [parent.x, parent.y].map((centre) => centre + ETAS.width * random.normal());
      if (time <= end) quakes.push({ time, x, y, magnitude: drawMagnitude(random) });
    }
  }
  return quakes;
}

/** The earthquakes of [0, end] in a square of two degrees. */
export function usualQuakes(end: number, random: Random): Quake[] {
  const quakes: Quake[] = [];
  for (let time = random.exponential() / ETAS.rate; time < end; time += random.exponential() / ETAS.rate) {
    const shock = {
      time,
      x: 10 + 2 * random.uniform(),
      y: 40 + 2 * random.uniform(),
      magnitude: drawMagnitude(random),
    };
    quakes.push(...withAftershocks(shock, end, random));
  }
  return quakes;
}

/** With `edge`, the marks are the two bins of magnitudes on either side of it. */
export function quakeLog(quakes: Quake[], edge?: number): EventLog {
  const sorted = quakes.toSorted((a, b) => a.time - b.time);
  const column = (name: keyof Quake): Float64Array => Float64Array.from(sorted, (quake) => quake[name]);
  const marks = Int32Array.from(sorted, ({ magnitude }) => Number(edge !== undefined && magnitude >= edge));
  return {
    sequences: [
      {
        id: "all",
        times: column("time"),
        marks,
        positions: [column("x"), column("y")],
        magnitudes: column("magnitude"),
      },
    ],
    marks: edge === undefined ? ["event"] : [`<${edge}`, `${edge}+`],
    clock: { kind: "date", unit: "day" },
    space: { kind: "geographic", dimensions: 2 },
  };
}
