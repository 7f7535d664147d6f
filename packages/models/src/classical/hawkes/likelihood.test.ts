import { scoredSpan } from "@aftershock/events";
import { erfc } from "@aftershock/numerics";
import { logLikelihood } from "@aftershock/process";
import { describe, expect, it } from "vitest";
import { expectExactGradient } from "../testing/finite-differences";
import { mixedLog, randomHawkes } from "../testing/random-hawkes";
import { countScored } from "../training-counts";
import { Cycle } from "./cycle";
import { KERNEL_NAMES, type KernelName } from "./kernel";
import type { HawkesModel } from "./layout";
import { hawkesLikelihood } from "./likelihood";
import { hawkesProcess } from "./process";

type Formula = (lag: number, scale: number, exponent: number) => [density: number, cumulative: number];
const exponential: Formula = (lag, scale) => [Math.exp(-lag / scale) / scale, 1 - Math.exp(-lag / scale)];
const FORMULAS: Record<KernelName, Formula> = {
  exponential,
  "sum-of-exponentials": exponential,
  gaussian: (lag, scale) => [
    (2 / (scale * Math.sqrt(2 * Math.PI))) * Math.exp(-(lag ** 2) / (2 * scale ** 2)),
    1 - erfc(lag / (scale * Math.SQRT2)),
  ],
  "power-law": (lag, scale, p) => [((p - 1) / scale) * (1 + lag / scale) ** -p, 1 - (1 + lag / scale) ** (1 - p)],
  "half-sine": (lag, scale) =>
    lag < scale
      ? [(Math.PI / (2 * scale)) * Math.sin((Math.PI * lag) / scale), (1 - Math.cos((Math.PI * lag) / scale)) / 2]
      : [0, 1],
};

const log = mixedLog();

/** The sum over all pairs of events, with the baseline integrated on a grid. */
function bruteForce({ layout, point }: HawkesModel): number {
  const { knots, period } = layout.cycle;
  const baseline = (mark: number, time: number): number => {
    const position = ((time + 100 * period) / period) * knots;
    const at = (knot: number): number => point[mark * layout.width + (knot % knots)];
    return (1 - (position % 1)) * at(Math.floor(position)) + (position % 1) * at(Math.floor(position) + 1);
  };
  const effect = (target: number, source: number, lag: number, part: 0 | 1): number => {
    let total = 0;
    for (let component = 0; component < layout.components; component++) {
      const [scale, exponent] = point.subarray(layout.timescaleIndex(component)).map(Math.exp);
      const ratio = point[target * layout.width + layout.column(component, source)];
      total += ratio * FORMULAS[layout.kernel](lag, scale, exponent)[part];
    }
    return total;
  };
  let value = 0;
  for (const sequence of log.sequences) {
    const { times, marks } = sequence;
    const { first = 0, start = 0, end = 0 } = scoredSpan(sequence) ?? {};
    for (let event = first; event < times.length; event++) {
      let intensity = baseline(marks[event], times[event]);
      for (let past = 0; past < event; past++)
        intensity += effect(marks[event], marks[past], times[event] - times[past], 0);
      value += Math.log(intensity);
    }
    const cells = knots > 1 ? 50_000 : 1;
    for (let mark = 0; mark < 3; mark++) {
      for (let cell = 0; cell < cells; cell++) {
        value -= (baseline(mark, start + ((cell + 0.5) * (end - start)) / cells) * (end - start)) / cells;
      }
      for (const [event, time] of times.entries()) {
        value -= effect(mark, marks[event], end - time, 1) - effect(mark, marks[event], Math.max(start - time, 0), 1);
      }
    }
  }
  return value;
}

describe.each([
  ...KERNEL_NAMES.map((kernel) => ({
    name: kernel,
    model: randomHawkes(kernel),
    digits: kernel === "power-law" ? 4 : 8,
  })),
  { name: "cyclic", model: randomHawkes("exponential", new Cycle(5, 7)), digits: 6 },
])("the $name Hawkes likelihood", ({ model, digits }) => {
  it("equals the brute-force sum", async () => {
    expect((await hawkesLikelihood(model, log.sequences)).value).toBeCloseTo(bruteForce(model), digits);
  });

  it("has the gradient that finite differences give", async () => {
    await expectExactGradient((point) => hawkesLikelihood({ ...model, point }, log.sequences), model.point);
  });

  it("is what the evaluator finds from the process", async () => {
    const perEvent = logLikelihood({ ...log, process: hawkesProcess(model), meanGap: 1 }, log);
    expect(perEvent * countScored(log).events).toBeCloseTo((await hawkesLikelihood(model, log.sequences)).value, 8);
  });
});
