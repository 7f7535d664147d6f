import { Random } from "@aftershock/base";
import { type EventLog, scoredSpan } from "@aftershock/events";
import { addOuterProduct, addScaled } from "@aftershock/numerics";
import { boundaryWeight, noisyWaits, type ScoreSettings } from "../../score-matching";
import { type Basis, localTime } from "./basis";

/** θᵀ × matrix × θ / 2 + vector · θ. */
export interface Quadratic {
  matrix: Float64Array;
  vector: Float64Array;
}

/**
 * Each mark's score-matching loss, which is quadratic since the score θ · basis′(t) is linear in θ. Given their number,
 * Poisson events fall independently, so a time can move across the whole window. With no window, a sequence's first and
 * last events stand in for its ends.
 */
export function poissonScoreLosses(basis: Basis, log: EventLog, settings: ScoreSettings): Quadratic[] {
  const { objective, meanGap, noiseSamples } = settings;
  const { size } = basis;
  const losses = log.marks.map(() => ({ matrix: new Float64Array(size * size), vector: new Float64Array(size) }));
  const values = new Float64Array(size);
  const random = new Random(settings.seed);
  /** Adds square × ψ²/2 + linear × ψ at `time`. */
  const addScore = ({ matrix, vector }: Quadratic, time: number, square: number, linear: number): void => {
    basis.read(localTime(basis, time), 1, values);
    addOuterProduct(matrix, square * meanGap ** 2, values);
    addScaled(vector, linear * meanGap, values);
  };
  for (const sequence of log.sequences) {
    const span = scoredSpan(sequence);
    if (!span) continue;
    const length = (span.end - span.start) / meanGap;
    const inside = sequence.times.length - (sequence.window?.end === undefined ? 1 : 0);
    for (let index = span.first; index < inside; index++) {
      const loss = losses[sequence.marks[index]];
      const time = sequence.times[index];
      const before = (time - span.start) / meanGap;
      if (objective === "dsm") {
        for (const noisy of noisyWaits(before, length, settings, random)) {
          addScore(loss, span.start + noisy.wait * meanGap, 1 / noiseSamples, -noisy.score / noiseSamples);
        }
        continue;
      }
      const weight = boundaryWeight(
        objective === "wsm" ? settings.scoreWeight : undefined,
        before,
        length - before,
        length,
      );
      addScore(loss, time, weight.value, weight.slope);
      basis.read(localTime(basis, time), 2, values);
      addScaled(loss.vector, weight.value * meanGap ** 2, values);
    }
  }
  return losses;
}
