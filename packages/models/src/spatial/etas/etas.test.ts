import { Random } from "@aftershock/base";
import { type EventLog, sliceEvents } from "@aftershock/events";
import { explain, type FittedModel, fit } from "@aftershock/inference";
import { mean, sum } from "@aftershock/numerics";
import { logLikelihood, scoredEvents } from "@aftershock/process";
import { beforeAll, describe, expect, it } from "vitest";
import { branchingCatalogue, TRUTH } from "../testing/branching-catalogue";
import { fitted } from "../testing/fitted";
import { awkwardLog, expectGradient } from "../testing/gradients";
import { SampledLikelihood } from "./likelihood";
import { parentIn } from "./lineage";
import { OmoriLaw } from "./omori";
import type { EtasOptions } from "./options";
import { PARAMETER } from "./parameters";
import { sampleParents } from "./sample";
import { type EtasValues, valuesOf } from "./values";

const pause = async (): Promise<void> => {};

function valuesIn({ spec, state }: FittedModel): Promise<EtasValues> {
  return valuesOf({ ...spec, options: spec.options as EtasOptions }, state);
}

it.each([1, 2, 3] as const)(
  "fits the likelihood that it is scored by, with its gradient, in %i dimensions",
  async (dimensions) => {
    const log = awkwardLog(dimensions);
    const model = await fitted(log, { model: "etas" });
    const values = await valuesIn(model);
    const anchor = Float64Array.from(model.state.arrays.triggering.values);
    const parents = log.sequences.flatMap((own) =>
      Array.from(own.times, (_, event) => parentIn(values, own, event, 0)),
    );
    const densities = Float64Array.from(parents, ({ point }) => (point ? values.background.density(point) : 1));
    const sample = await sampleParents(log, values, densities, new Random(1), pause);
    const likelihood = new SampledLikelihood(sample, anchor, dimensions, pause);

    const total = await likelihood.at(anchor, { map: densities, uniform: densities }, new Float64Array(anchor.length));
    const placed = sample.scored.filter((event) => parents[event].point).length;
    const ofMarks = sum(
      log.sequences.flatMap(({ marks }) => Array.from(marks.slice(10), (mark) => Math.log(values.shares[mark]))),
    );
    const inDataUnits =
      (total + ofMarks - placed * values.frame.logVolume) / scoredEvents(log).count - Math.log(values.meanGap);
    expect(inDataUnits).toBeCloseTo(logLikelihood(model, log), 4);

    const background = { map: densities, uniform: densities.map(Math.sqrt) };
    const moved = anchor.map((value) => value + 0.1).with(PARAMETER.p, 1);
    await expectGradient(moved, (point, slopes) => likelihood.at(point, background, slopes));
  },
);

describe("on a simulated catalogue", () => {
  const { log, isBackground } = branchingCatalogue(2500, 4);
  const [sequence] = log.sequences;
  let model: FittedModel;
  beforeAll(async () => {
    model = await fitted(log, { model: "etas", options: { mapKernels: 500 } });
  });

  it("recovers the parameters within three of their standard errors, which are small", () => {
    const { standardErrors, ...estimates } = model.process.parameters ?? {};
    // The integral of the tapered law, by the midpoint rule in log(age + c).
    let area = 0;
    for (let age = TRUTH.c * Math.exp(0.005); age < 1e4; age *= Math.exp(0.01)) {
      area += 0.01 * age ** (1 - TRUTH.p) * Math.exp(-(age - TRUTH.c) / TRUTH.tau);
    }
    const branchingRatio = (TRUTH.K * area) / (1 - TRUTH.alpha / Math.LN10);
    for (const [name, truth] of Object.entries({ ...TRUTH, branchingRatio })) {
      const found = Number([estimates[name]].flat()[0]);
      const error = Number([(standardErrors as Record<string, unknown>)[name]].flat()[0]);
      expect(Math.abs(found - truth), `${name} is ${found} ± ${error}`).toBeLessThan(3 * error);
      expect(error / truth, name).toBeLessThan(name === "tau" ? 1 : 0.35);
    }
    expect(estimates.uniformShare).toBeGreaterThan(0.8);
  });

  it("has the likelihood and the parents that a sum over every pair gives, within 1e-4 nats an event", async () => {
    const values = await valuesIn(model);
    const { rate, c, p, tau, tail, background, frame } = values;
    const count = 2000;
    const first = count - 300;
    const parents = Array.from({ length: count }, (_, event) => parentIn(values, sequence, event, 0));
    const part: EventLog = { ...log, sequences: [{ ...sliceEvents(sequence, 0, count), history: first }] };
    const { events } = await explain(model, part);
    const [start, end] = [parents[first - 1].time, parents[count - 1].time];
    const omori = new OmoriLaw(values);
    let total = -rate * (end - start);
    for (const [event, { time, point = [], recordedProductivity }] of parents.entries()) {
      total -= recordedProductivity * (omori.integral(end - time) - omori.integral(Math.max(0, start - time)));
      if (event < first) continue;
      const terms = parents.slice(0, event).map(({ point: [x, y] = [], width, productivity, time: then }) => {
        const inTime = ((1 + (time - then) / c) ** -p * Math.exp((then - time) / tau)) / c;
        const spread = 1 + ((point[0] - x) ** 2 + (point[1] - y) ** 2) / width ** 2;
        return (productivity * inTime * tail * spread ** (-1 - tail)) / (Math.PI * width ** 2);
      });
      const intensity = rate * background.density(point) + sum(terms);
      total += Math.log(intensity) - frame.logVolume;
      expect(events[event].parent).toBe(terms.indexOf(Math.max(...terms)));
      expect(events[event].backgroundProbability).toBeCloseTo(1 - sum(terms) / intensity, 3);
    }
    expect(Math.abs(logLikelihood(model, part) - total / (count - first))).toBeLessThan(1e-4);
  });

  it("gives probabilities of being background that come true as often as they say", async () => {
    const { events, curve, attribution } = await explain(model, log, { points: 50, attribute: 900 });
    for (const [low, high] of [
      [0, 0.2],
      [0.2, 0.8],
      [0.8, 1],
    ]) {
      const band = events.filter(
        ({ backgroundProbability = 0 }) => backgroundProbability > low && backgroundProbability <= high,
      );
      const said = mean(band.map(({ backgroundProbability = 0 }) => backgroundProbability));
      expect(Math.abs(mean(band.map(({ index }) => Number(isBackground[index]))) - said)).toBeLessThan(0.06);
    }
    const triggered = isBackground.filter((is) => !is).length;
    expect(sum(events.map(({ netInfluence }) => netInfluence)) / triggered).toBeCloseTo(1, 1);
    expect(Math.min(...(curve?.intensity[0] ?? []))).toBeGreaterThanOrEqual(Number(attribution?.baseline));
  });
});

it("reports each step, and can be cancelled there", async () => {
  const control = new AbortController();
  const onEpoch = (): void => control.abort(new Error("Cancelled"));
  const fitting = fit(branchingCatalogue(100, 1).log, { model: "etas" }, { signal: control.signal, onEpoch });
  await expect(fitting).rejects.toThrow("Cancelled");
});
