import type { NextEventLaw, Waits } from "@aftershock/process";
import type { Cloud } from "../../neural/heads/cloud";
import type { Diffusion } from "./diffusion";
import type { DiffusionState } from "./encoder";
import { coordinateLaw, placeLaw } from "./space-laws";

/** `logMarks` is [histories, marks]: the mark depends on the history alone. Clouds are drawn only when first needed. */
export function diffusionLaw(
  diffusion: Diffusion,
  state: DiffusionState,
  stateRows: Int32Array,
  logMarks: Float64Array,
): NextEventLaw {
  const width = logMarks.length / stateRows.length;
  const chances = logMarks.map(Math.exp);
  const clouds = new Map<number, Cloud>();
  const cloudsOf = (rows: Int32Array): Cloud[] => {
    const own = Array.from(rows, (row) => stateRows[row]);
    const missing = [...new Set(own)].filter((row) => !clouds.has(row));
    for (const [index, cloud] of diffusion.clouds(state, missing).entries()) clouds.set(missing[index], cloud);
    return own.map((row) => clouds.get(row) as Cloud);
  };
  const atEach = (at: Waits, answer: (cloud: Cloud, wait: number) => number): Float64Array =>
    Float64Array.from(cloudsOf(at.rows), (cloud, query) => answer(cloud, at.waits[query]));
  const logHazards = (at: Waits): Float64Array =>
    atEach(at, (cloud, wait) => cloud.logDensity(wait) - cloud.logSurvival(wait));
  const histories = { diffusion, state, stateRows, cloudsOf };
  const { frame, codes } = diffusion.coding;

  return {
    size: stateRows.length,
    intensity(at) {
      const hazards = logHazards(at).map(Math.exp);
      return new Float64Array(hazards.length * width).map((_, cell) => {
        const query = Math.floor(cell / width);
        return hazards[query] * chances[at.rows[query] * width + (cell % width)];
      });
    },
    logIntensity: (at, marks) =>
      logHazards(at).map((log, query) => log + logMarks[at.rows[query] * width + marks[query]]),
    compensator: (at) => atEach(at, (cloud, wait) => -cloud.logSurvival(wait)),
    moments() {
      const means = cloudsOf(Int32Array.from(stateRows.keys())).map((cloud) => cloud.meanWait());
      return { probabilities: chances.slice(), meanWaits: chances.map((_, cell) => means[Math.floor(cell / width)]) };
    },
    sample: (rows, random) => ({
      ...diffusion.draw(
        state,
        rows.map((row) => stateRows[row]),
        random,
      ),
      marks: rows.map((row) => random.categorical(chances.subarray(row * width, (row + 1) * width))),
    }),
    space: frame ? coordinateLaw(histories, frame) : placeLaw(histories, codes?.[0].length ?? 0),
  };
}
