import { describe, expect, it } from "vitest";
import { SCORE_WEIGHTS } from "../../score-matching";
import { expectExactGradient, slopeOf } from "../testing/finite-differences";
import { mixedLog, randomHawkes } from "../testing/random-hawkes";
import { HawkesFeatures } from "./features";
import { KERNEL_NAMES } from "./kernel";
import { hawkesProcess } from "./process";
import { HawkesScore, hawkesScoreLoss } from "./score-loss";

const log = mixedLog();
const meanGap = 0.8;

describe.each(KERNEL_NAMES)("score matching with the %s kernel", (kernel) => {
  const model = randomHawkes(kernel);

  it("has the score of the next event's density, and its derivative", () => {
    const [history] = log.sequences;
    const law = hawkesProcess(model).branch(history, 1).law();
    const logDensity = (wait: number): number => {
      const at = { rows: Int32Array.of(0), waits: Float64Array.of(wait) };
      return Math.log(law.intensity(at).reduce((sum, rate) => sum + rate)) - (law.compensator?.(at)[0] ?? Number.NaN);
    };
    const features = new HawkesFeatures(model);
    for (const [index, time] of history.times.entries()) features.push(time, history.marks[index]);
    const score = new HawkesScore(model, features, meanGap);
    const scoreAt = (wait: number): number => {
      score.read(wait, 2);
      return score.value;
    };
    for (const wait of [0.05, 0.4, 1.1]) {
      const slope = slopeOf((shift) => scoreAt(wait + shift * meanGap));
      expect(scoreAt(wait)).toBeCloseTo(
        slopeOf((shift) => logDensity(wait + shift * meanGap)),
        6,
      );
      expect(score.slope).toBeCloseTo(slope, 6);
    }
  });

  it.each([
    ...SCORE_WEIGHTS.map((scoreWeight) => ({ objective: "wsm", scoreWeight }) as const),
    { objective: "sm", scoreWeight: "distance" },
    { objective: "dsm", scoreWeight: "distance" },
  ] as const)("has exact gradients for $objective with the $scoreWeight weight", async (choice) => {
    const loss = hawkesScoreLoss(log, { ...choice, meanGap, seed: 0, markWeight: 3, noise: 0.2, noiseSamples: 3 });
    await expectExactGradient((point) => loss({ ...model, point }), model.point);
  });
});
