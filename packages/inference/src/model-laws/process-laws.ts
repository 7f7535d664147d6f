import { Random } from "@aftershock/base";
import { pickEvents, sliceEvents } from "@aftershock/events";
import { sum, uniformityTest } from "@aftershock/numerics";
import { type Answer, compensatorOf, drawWaitsAndMarks, logLikelihood, momentsOf } from "@aftershock/process";
import { loadModel, saveModel } from "../fitting/model-file";
import { predict } from "../prediction/predict";
import { integrateByBruteForce } from "./brute-force";
import { ensure, ensureNear, type Laws, probe, probeAll, withLawAfter } from "./probes";

const DRAWS = 1500;

/** What must hold of any fitted process, whatever its parameters. */
export const PROCESS_LAWS: Laws = {
  "has a density that integrates to 1, or reports the mass that is lost": ({ model, history }) =>
    withLawAfter(model, history, (law) => {
      const brute = integrateByBruteForce(law, 0, model.marks.length, model.meanGap);
      const steps = [1500, 1800, 1900, 2000];
      const at = { rows: new Int32Array(steps.length), waits: Float64Array.from(steps, (step) => brute.waits[step]) };
      const integrals = steps.map((step) => brute.compensators[step]);
      ensureNear("the compensator", compensatorOf(law, at, model), integrals, { relative: 2e-3, absolute: 1e-4 });

      const { probabilities, lostMass, expectedWaits } = momentsOf(law, model);
      const mass = sum(brute.masses);
      const shares = brute.masses.map((own) => own / mass);
      ensureNear("the total probability", [mass + lostMass[0]], [1], { absolute: 5e-3 });
      ensureNear("a mark's probability", probabilities, shares, { absolute: 2e-3 });
      ensureNear("the mean wait", expectedWaits, [sum(brute.moments) / mass], { relative: 0.02 });
    }),

  "never lets a later event alter an earlier prediction": ({ model, history }) => {
    const kept = 6;
    const later = <Column extends Float64Array | Int32Array>(
      column: Column,
      change: (value: number) => number,
    ): Column => column.map((value, event) => (event < kept ? value : change(value))) as Column;
    const changed = {
      id: history.id,
      covariates: history.covariates,
      attributes: history.attributes?.map(({ name, values }) => ({
        name,
        values: Array.isArray(values)
          ? values.map((value, event) => (event < kept ? value : "another"))
          : later(values, (value) => value + 1),
      })),
      times: later(history.times, (time) => time + 1.5),
      marks: later(history.marks, (mark) => (mark + 1) % model.marks.length),
      positions: history.positions?.map((axis) => later(axis, (value) => value + 1)),
      magnitudes: history.magnitudes && later(history.magnitudes, (value) => value + 1),
    };
    const before = probeAll(model, [history])[0].slice(0, kept);
    const after = probeAll(model, [changed])[0].slice(0, kept);
    ensureNear("an earlier intensity", after.flat(), before.flat(), { relative: 1e-6 });
  },

  "is indifferent to padding and to the order of a batch": ({ model, parts }) => {
    const { sequences } = parts.test;
    const alone = sequences.flatMap((sequence) => probeAll(model, [sequence]));
    const isWhole = alone.every((prefixes, index) => prefixes.length === sequences[index].times.length);
    ensure(isWhole, "some prefixes of a sequence were not read");
    const together = probeAll(model, sequences.toReversed()).reverse();
    ensureNear("an intensity in a batch", together.flat(2), alone.flat(2), { relative: 2e-4 });
  },

  "scores the same after saving and loading": async ({ model, parts }) => {
    const loaded = await loadModel(saveModel(model));
    const score = logLikelihood(loaded, parts.test);
    loaded.process.dispose();
    ensureNear("the loaded model's log-likelihood", [score], [logLikelihood(model, parts.test)], { absolute: 0 });
  },

  "grows paths into the same laws as it reads": ({ model, history }) => {
    const paths = model.process.branch(sliceEvents(history, 0, 4), 3);
    for (let event = 4; event < 8; event++) {
      if (event === 6) paths.keep(Int32Array.of(0, 2));
      const count = event < 6 ? 3 : 2;
      // Only the last path follows the real events.
      const column = (value: number): Float64Array =>
        Float64Array.from({ length: count }, (_, path) => (path === count - 1 ? value : value * 1.5));
      paths.advance({
        waits: column(history.times[event] - history.times[event - 1]),
        marks: new Int32Array(count).fill(history.marks[event]),
        positions: history.positions?.map((axis) => column(axis[event])),
        magnitudes: history.magnitudes && column(history.magnitudes[event]),
        attributes: pickEvents(history, new Int32Array(count).fill(event)).attributes,
      });
    }
    const grown = probe(paths.law(), 1);
    paths.dispose();
    ensureNear("an intensity on a path", grown, probeAll(model, [history])[0][7], { relative: 5e-4 });
  },

  "draws samples that follow its own density": ({ model, history }) =>
    withLawAfter(model, history, (law) => {
      const from = { rows: new Int32Array(DRAWS), waits: new Float64Array(DRAWS) };
      const limits = new Float64Array(DRAWS).fill(Infinity);
      const { waits, marks } = drawWaitsAndMarks(law, from, limits, new Random(5), model);
      const { probabilities, lostMass } = momentsOf(law, model);
      const compensators = compensatorOf(law, { rows: new Int32Array(waits.length), waits }, model);
      const levels = compensators.map((compensator) => -Math.expm1(-compensator) / (1 - lostMass[0]));
      const { pValue } = uniformityTest(levels.sort());
      ensure(pValue > 1e-3, `a Kolmogorov–Smirnov test of the drawn waits gives p = ${pValue}`);
      const shares = model.marks.map((_, mark) => marks.filter((drawn) => drawn === mark).length / marks.length);
      ensureNear("a mark's share of the draws", shares, probabilities, { absolute: 1.8 / Math.sqrt(marks.length) });
      ensureNear("the share of draws with no event", [1 - waits.length / DRAWS], lostMass, { absolute: 0.045 });
    }),

  "predicts quantiles that its own survival function bears out, also after a quiet time": ({
    model,
    parts,
    history,
  }) => {
    for (const elapsed of [0, 1.5]) {
      const [prediction] = predict(model, { ...parts.test, sequences: [history] }, { elapsed }).predictions;
      const total = sum(prediction.marks.map(({ probability }) => probability));
      ensureNear("the sum of the marks' probabilities", [total], [1], { absolute: 5e-10 });
      const waits = Float64Array.from([0, ...Object.values(prediction.quantiles)], (wait) => elapsed + wait);
      const at = { rows: new Int32Array(waits.length), waits };
      const [start, ...rest] = withLawAfter(model, history, (law) => compensatorOf(law, at, model));
      const levels = rest.map((compensator) => -Math.expm1(start - compensator) / (1 - prediction.lostMass));
      ensureNear("a quantile's level", levels, Object.keys(prediction.quantiles).map(Number), { absolute: 2e-3 });
    }
  },

  "can give the answers that it lists": ({ model, history }) => {
    const { particles, parameters, denoiser } = model.process;
    const can: Record<Answer, boolean> = {
      predict: true,
      forecast: true,
      explain: Boolean(particles),
      decluster: Boolean(particles?.isAdditive),
      parameters: Boolean(parameters),
      denoise: Boolean(denoiser),
      space: withLawAfter(model, history, (law) => Boolean(law.space)),
    };
    for (const answer of model.answers) ensure(can[answer], `its process has nothing to answer "${answer}" with`);
  },
};
