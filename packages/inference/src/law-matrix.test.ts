import { Random } from "@aftershock/base";
import { type DataSplits, type EventLog, type EventSequence, sliceEvents } from "@aftershock/events";
import {
  burstyLog,
  integrateByBruteForce,
  mapSequences,
  mapTimes,
  nonFiniteNumbers,
  splitInOrder,
} from "@aftershock/models/testing";
import { sum, uniformityTest } from "@aftershock/numerics";
import type { Model, NextEventLaw } from "@aftershock/process";
import {
  compensatorOf,
  drawWaitsAndMarks,
  logLikelihood,
  modelRegistry,
  momentsOf,
  scoredEvents,
} from "@aftershock/process";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { fit } from "./fitting/fit";
import type { FittedModel } from "./fitting/fitted-model";
import { loadModel, saveModel } from "./fitting/model-file";
import { prepareSplits, type TrainingHooks, train } from "./fitting/train";
import { forecast } from "./forecasting/forecast";
import { predict } from "./prediction/predict";
import { quickRequest, trainMixture } from "./testing/quick-fits";

const log = burstyLog(12, 18);
const parts = splitInOrder(log);
const [history] = parts.test.sequences;

/** The laws hold for any weights, so a few steps of training are enough. */
async function trainQuickly(name: string, data: DataSplits = parts, hooks?: TrainingHooks): Promise<FittedModel> {
  return (await train(prepareSplits(data), quickRequest(name), hooks)).model;
}

function withLawAfter<Result>({ process }: Model, sequence: EventSequence, use: (law: NextEventLaw) => Result): Result {
  for (const { law } of process.read([sequence], [sequence.times.length])) return use(law);
  throw new Error("The process gave no law.");
}

const PROBES = Float64Array.of(0.01, 0.3, 2);

function probe(law: NextEventLaw, row: number): number[] {
  return [...law.intensity({ rows: new Int32Array(PROBES.length).fill(row), waits: PROBES })];
}

/** The intensities at a few waits after every prefix of each sequence: [sequence][seen − 1]. */
function probeAll({ process }: Model, sequences: EventSequence[]): number[][][] {
  const probes = sequences.map((): number[][] => []);
  for (const { sequence, seen, law } of process.read(sequences)) {
    seen.forEach((count, row) => {
      expect(probes[sequence[row]][count - 1]).toBeUndefined();
      probes[sequence[row]][count - 1] = probe(law, row);
    });
  }
  return probes;
}

function expectNear(actual: number[], expected: number[], relative: number, absolute = 1e-9): void {
  expect(actual).toHaveLength(expected.length);
  const far = actual.findIndex(
    (value, i) => !(Math.abs(value - expected[i]) <= relative * Math.abs(expected[i]) + absolute),
  );
  expect(far, `${actual[far]} is not near ${expected[far]}`).toBe(-1);
}

const AWKWARD: Record<string, EventLog> = {
  ties: mapTimes(log, Math.floor),
  "constant gaps": mapTimes(log, (_, event) => event * Math.PI),
  "Unix-scale times": mapTimes(log, (time) => 1.7e12 + 1000 * time),
  "empty and one-event sequences": mapSequences(log, (one, index) =>
    index % 3 === 0 ? sliceEvents(one, 0, index % 2) : one,
  ),
  "windows, some with no events": mapSequences(log, (one, index) => ({
    ...sliceEvents(one, 0, index % 3 === 0 ? 0 : Infinity),
    window: { start: -0.5, end: (one.times.at(-1) ?? 0) + 1 },
  })),
  "a mark unseen in training": mapSequences(log, (one, index) =>
    index < 7 ? { ...one, marks: one.marks.map((mark) => mark % 2) } : one,
  ),
};

const SUBJECTS = [
  ...modelRegistry.all().map(({ name }) => ({ name, make: () => trainQuickly(name) })),
  { name: "mixture", make: () => trainMixture(parts, ["hawkes", "hhp", "marked-lnm"]) },
];

for (const { name, make } of SUBJECTS) {
  describe(name, () => {
    let model: FittedModel;
    beforeAll(async () => {
      model = await make();
    });
    afterAll(() => model?.process.dispose());

    it("has a density that integrates to 1, or reports the mass that is lost", () => {
      withLawAfter(model, history, (law) => {
        const brute = integrateByBruteForce(law, 0, model.marks.length, model.meanGap);
        const { probabilities, lostMass, expectedWaits } = momentsOf(law, model);
        const mass = sum(brute.masses);
        expect(mass + lostMass[0]).toBeCloseTo(1, 2);
        expectNear(
          [...probabilities],
          brute.masses.map((own) => own / mass),
          0,
          2e-3,
        );
        expectNear([...expectedWaits], [sum(brute.moments) / mass], 0.02);
        const steps = [1500, 1800, 1900, 2000];
        const at = { rows: new Int32Array(steps.length), waits: Float64Array.from(steps, (step) => brute.waits[step]) };
        expectNear(
          [...compensatorOf(law, at, model)],
          steps.map((step) => brute.compensators[step]),
          2e-3,
          1e-4,
        );
      });
    });

    it("never lets a later event alter an earlier prediction", () => {
      const later = <Column extends Float64Array | Int32Array>(
        column: Column,
        change: (value: number) => number,
      ): Column => column.map((value, event) => (event < 6 ? value : change(value))) as Column;
      const changed = {
        id: history.id,
        times: later(history.times, (time) => time + 1.5),
        marks: later(history.marks, (mark) => (mark + 1) % 3),
        positions: history.positions?.map((axis) => later(axis, (value) => value + 1)),
        magnitudes: history.magnitudes && later(history.magnitudes, (value) => value + 1),
      };
      const [before] = probeAll(model, [history]);
      const [after] = probeAll(model, [changed]);
      expectNear(after.slice(0, 6).flat(), before.slice(0, 6).flat(), 1e-6);
    });

    it("is indifferent to padding and to the order of a batch", () => {
      const { sequences } = parts.test;
      const alone = sequences.flatMap((sequence) => probeAll(model, [sequence]));
      expect(alone.map((prefixes) => prefixes.length)).toEqual(sequences.map(({ times }) => times.length));
      expectNear(probeAll(model, sequences.toReversed()).reverse().flat(2), alone.flat(2), 2e-4);
    });

    it("scores the same after saving and loading", async () => {
      const loaded = await loadModel(saveModel(model));
      expect(logLikelihood(loaded, parts.test)).toBe(logLikelihood(model, parts.test));
      loaded.process.dispose();
    });

    it("grows paths into the same laws as it reads", () => {
      const paths = model.process.branch(sliceEvents(history, 0, 4), 3);
      for (let event = 4; event < 8; event++) {
        if (event === 6) paths.keep(Int32Array.of(0, 2));
        // Only the last path follows the real events.
        const column = (value: number): Float64Array =>
          Float64Array.from({ length: event < 6 ? 3 : 2 }, (_, path) =>
            path === (event < 6 ? 2 : 1) ? value : value * 1.5,
          );
        const waits = column(history.times[event] - history.times[event - 1]);
        paths.advance({
          waits,
          marks: new Int32Array(waits.length).fill(history.marks[event]),
          positions: history.positions?.map((axis) => column(axis[event])),
          magnitudes: history.magnitudes && column(history.magnitudes[event]),
        });
      }
      const grown = probe(paths.law(), 1);
      paths.dispose();
      expectNear(grown, probeAll(model, [history])[0][7], 5e-4);
    });

    it("draws samples that follow its own density", () => {
      withLawAfter(model, history, (law) => {
        const from = { rows: new Int32Array(1500), waits: new Float64Array(1500) };
        const { waits, marks } = drawWaitsAndMarks(
          law,
          from,
          from.waits.map(() => Infinity),
          new Random(5),
          model,
        );
        const { probabilities, lostMass } = momentsOf(law, model);
        const compensators = compensatorOf(law, { rows: new Int32Array(waits.length), waits }, model);
        const levels = compensators.map((compensator) => -Math.expm1(-compensator) / (1 - lostMass[0]));
        expect(uniformityTest(levels.sort()).pValue).toBeGreaterThan(1e-3);
        const shares = model.marks.map((_, mark) => marks.filter((drawn) => drawn === mark).length / marks.length);
        expectNear(shares, [...probabilities], 0, 1.8 / Math.sqrt(marks.length));
        expectNear([1 - waits.length / from.waits.length], [...lostMass], 0, 0.045);
      });
    });

    it("predicts quantiles that its own survival function bears out, also after a quiet time", () => {
      for (const elapsed of [0, 1.5]) {
        const [prediction] = predict(model, { ...log, sequences: [history] }, { elapsed }).predictions;
        expect(sum(prediction.marks.map(({ probability }) => probability))).toBeCloseTo(1, 9);
        const waits = Float64Array.from([0, ...Object.values(prediction.quantiles)], (wait) => elapsed + wait);
        const at = { rows: new Int32Array(waits.length), waits };
        const [start, ...rest] = withLawAfter(model, history, (law) => compensatorOf(law, at, model));
        const levels = rest.map((compensator) => -Math.expm1(start - compensator) / (1 - prediction.lostMass));
        expectNear(levels, Object.keys(prediction.quantiles).map(Number), 0, 2e-3);
      }
    });

    if (name === "mixture") return;

    it("gives the same result from the same seed, also when resumed from a checkpoint", async () => {
      let resume: Uint8Array | undefined;
      const again = await trainQuickly(name, parts, {
        onEpoch(_, checkpoint) {
          resume ??= checkpoint?.();
        },
      });
      const resumed = await trainQuickly(name, parts, { resume });
      expect(again.state.arrays).toEqual(model.state.arrays);
      expect(resumed.state.arrays).toEqual(model.state.arrays);
      for (const { process } of [again, resumed]) process.dispose();
    });

    it("shifts its log-likelihood by −log c when times are multiplied by c", async () => {
      const scaled = splitInOrder(mapTimes(log, (time) => 3600 * time));
      const other = await trainQuickly(name, scaled);
      expectNear([logLikelihood(other, scaled.test) + Math.log(3600)], [logLikelihood(model, parts.test)], 0, 5e-3);
      other.process.dispose();
    });

    it.each(Object.keys(AWKWARD))("gives finite scores, waits and forecasts with %s", async (kind) => {
      const data = splitInOrder(AWKWARD[kind]);
      const { model: fitted, summary } = await fit(data, quickRequest(name));
      const { predictions } = predict(fitted, data.test);
      const { forecasts } = await forecast(fitted, data.test, { horizon: fitted.meanGap, samples: 4, maxEvents: 6 });
      fitted.process.dispose();
      expect(nonFiniteNumbers({ metrics: summary.metrics, predictions, forecasts })).toEqual([]);
      expect(summary.metrics.test?.events).toBe(scoredEvents(data.test).count);
      expect(summary.metrics.test?.markLogLikelihood).toBeGreaterThan(-10);
      expect(predictions.map(({ expectedWait }) => expectedWait > 0)).toEqual([true, true, true]);
    });
  });
}
