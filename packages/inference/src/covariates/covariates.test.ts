import { type CovariateTable, type EventLog, makeColumn, valueAt } from "@aftershock/events";
import { mean } from "@aftershock/numerics";
import { logLikelihood, prepareLog } from "@aftershock/process";
import type { Effect } from "@aftershock/process/covariates";
import { describe, expect, it } from "vitest";
import { backtest } from "../backtest/backtest";
import { forecastData } from "../data-forecast/forecast-data";
import { fit } from "../fitting/fit";
import type { FittedModel } from "../fitting/fitted-model";
import { forecast } from "../forecasting/forecast";
import { drivenLog, TRUE_RATIOS } from "../testing/driven-logs";
import { withScenario } from "./scenario";

const CLASSICAL = ["poisson", "hawkes", "calendar-hawkes"];
const BURSTS = { rate: 2, branching: 0.5, delay: 0.02, days: 200 };
const effectsOf = (model: FittedModel) => model.process.parameters?.effects as Effect[];
const fitted = async (log: EventLog, model: string, options = {}) =>
  (await fit(log, { model, options, split: "100" })).model;

/** The same log with other values in every row from `time` on. */
function alteredFrom(log: EventLog & { covariates: CovariateTable }, time: number): EventLog {
  const { starts } = log.covariates;
  const columns = log.covariates.columns.map((column) =>
    makeColumn({ name: column.name, kind: "number" }, starts.length, (row) =>
      starts[row] < time ? valueAt(column, row) : 1,
    ),
  );
  return { ...log, covariates: { ...log.covariates, columns } };
}

describe("rate ratios", () => {
  it("are the ratios of counts to time, for a category against the commonest", async () => {
    const times = Float64Array.from({ length: 1000 }, (_, event) =>
      event < 600 ? event / 2 : 300 + (event - 600) / 4,
    );
    const covariates = {
      name: "sky",
      starts: Float64Array.of(0, 300),
      end: 400,
      columns: [{ name: "sky", values: ["sun", "rain"] }],
    };
    const sequences = [{ id: "0", times, marks: new Int32Array(1000), window: { start: -1e-6, end: 400 } }];
    const [effect] = effectsOf(
      await fitted({ sequences, marks: ["event"], clock: { kind: "number" }, covariates }, "poisson"),
    );
    expect(effect).toMatchObject({ name: "sky=rain", reference: "sun", rateRatio: expect.closeTo(2, 2) });
    // Such even events scatter less than a Poisson process, whose interval is the narrowest that is given.
    expect(Math.log(effect.interval[1] / effect.rateRatio)).toBeCloseTo(1.96 * Math.sqrt(1 / 600 + 1 / 400), 2);
  });

  it("have intervals that hold the truth though events cluster, and show no effect of noise", async () => {
    const held: number[] = [];
    const widths: number[] = [];
    for (let seed = 0; seed < 40; seed++) {
      const effects = effectsOf(await fitted(drivenLog({ ...BURSTS, branching: 0.7, seed }), "poisson"));
      held.push(
        ...effects.map(({ name, interval: [low, high] }) =>
          Number(low <= TRUE_RATIOS[name] && TRUE_RATIOS[name] <= high),
        ),
      );
      widths.push(effects[0].interval[1] / effects[0].interval[0]);
    }
    expect(mean(held)).toBeGreaterThan(0.9);
    // The counts' standard error is 1 / (1 − 0.7) times that of their 130 and 320 background events.
    expect(Math.log(mean(widths))).toBeLessThan(1.3 * 3.92 * Math.sqrt((1 / 130 + 1 / 320) / 0.3));
  });

  it("count, in hawkes, the events that follow on later days", async () => {
    const log = drivenLog({ seed: 1, days: 1500, rate: 2, branching: 0.5, delay: 1 });
    const [{ rateRatio }] = effectsOf(await fitted(log, "hawkes"));
    expect(Math.abs(Math.log(rateRatio / TRUE_RATIOS.promotion))).toBeLessThan(0.12);
    expect(effectsOf(await fitted(log, "poisson"))[0].rateRatio).toBeLessThan(1.45);
  });

  it.each([{ multiplied: "background" }, { multiplied: "all" }, { kernel: "gaussian" }])(
    "of hawkes with %j give the likelihood that its process does",
    async (options) => {
      const log = drivenLog({ ...BURSTS, delay: 0.5, seed: 2 });
      const losses: number[] = [];
      const onEpoch = ({ loss }: { loss: number }) => void losses.push(loss);
      const { model } = await fit(log, { model: "hawkes", options, split: "100" }, { onEpoch });
      expect(logLikelihood(model, prepareLog(model, log).log)).toBeCloseTo(-losses[losses.length - 1], 6);
    },
  );

  it("multiply a daily baseline, whose compensator stays the integral of its intensity", async () => {
    const log = drivenLog({ ...BURSTS, days: 60, seed: 2 });
    const model = await fitted(log, "hawkes", { baseline: "daily", knots: 4 });
    const waits = Float64Array.from({ length: 20_000 }, (_, step) => (step + 0.5) / 4000);
    const [sequence] = prepareLog(model, log).log.sequences;
    const [{ law }] = model.process.read([sequence], [sequence.times.length]);
    const integral = 5 * mean(law.intensity({ rows: new Int32Array(waits.length), waits }));
    expect(law.compensator?.({ rows: new Int32Array(1), waits: Float64Array.of(5) })[0]).toBeCloseTo(integral, 2);
  });

  it("are learned from the training time alone, by auto too", async () => {
    const log = drivenLog({ ...BURSTS, seed: 3 });
    const request = { model: "auto", options: { budget: 1 }, split: "50/10/40" };
    const [{ model, summary }, other] = [await fit(log, request), await fit(alteredFrom(log, 170), request)];
    expect(effectsOf(model)).toHaveLength(3);
    expect(effectsOf(other.model)).toEqual(effectsOf(model));
    expect(other.summary.metrics.validation).toEqual(summary.metrics.validation);
  });

  it("are not given by a model that cannot read covariates, or from too short a table", async () => {
    const log = drivenLog({ ...BURSTS, seed: 4 });
    const { summary } = await fit(log, { model: "renewal", split: "100" });
    expect(summary.warnings).toContainEqual(expect.stringMatching(/renewal does not read covariates/));
    const short = { ...log, covariates: { ...log.covariates, starts: log.covariates.starts.subarray(0, 40), end: 40 } };
    await expect(fitted(short, "poisson")).rejects.toThrow(/too short to learn from: they cover 20%/);
  });
});

describe("a forecast", () => {
  const log = drivenLog({ ...BURSTS, rate: 4, seed: 5 });
  const request = { horizon: 10, samples: 250 };

  it.each([...CLASSICAL, undefined])("by %s differs between scenarios by the rate ratio", async (name) => {
    const model = name === undefined ? undefined : await fitted(log, name);
    const under = (setting: string) => {
      const data = withScenario(log, [setting], request, model);
      return model ? forecast(model, data, request) : forecastData(data, request);
    };
    const [on, off] = [await under("promotion=yes"), await under("promotion=no")];
    const [{ rateRatio }] = model ? effectsOf(model) : ((await forecastData(log, request)).effects ?? []);
    expect(on.forecasts[0].count.mean / off.forecasts[0].count.mean / rateRatio).toBeCloseTo(1, 1);
    expect(Math.abs(Math.log(rateRatio / TRUE_RATIOS.promotion))).toBeLessThan(0.25);
  });

  it("says what it assumed where values are missing", async () => {
    const model = await fitted(log, "poisson");
    const far = await forecast(model, log, { horizon: 60, samples: 50 });
    expect(far.warnings).toContainEqual(expect.stringMatching(/missing for 50% .* assumed to be as usual/));
    const none = await forecast(model, { ...log, covariates: undefined }, request);
    expect(none.warnings).toContainEqual(expect.stringMatching(/usual values are assumed throughout/));
    expect(none.forecasts[0].count.mean / ((10 * log.sequences[0].times.length) / 200)).toBeCloseTo(1, 1);
    const free = await forecastData(log, { horizon: 90, samples: 50 });
    expect(free.warnings).toContainEqual(expect.stringMatching(/does not use the covariates .* missing/));
  });

  it("from a past origin reads later covariates only if they are said to be known", async () => {
    const asked = { horizon: 10, at: [150.5], models: ["poisson"], samples: 50 };
    const altered = alteredFrom(log, 151);
    expect(await backtest(altered, asked)).toEqual(await backtest(log, asked));
    const known = { ...asked, covariatesAhead: "known" as const };
    const [own, other] = [await backtest(log, known), await backtest(altered, known)];
    expect(other.forecasts).not.toEqual(own.forecasts);
    expect(other.models).not.toEqual(own.models);
    const blind = { ...request, at: 150.5, covariatesAhead: "unknown" as const };
    expect(await forecastData(altered, blind)).toEqual(await forecastData(log, blind));
    const { warnings } = await forecastData(log, { ...request, at: 150.5 });
    expect(warnings).toContainEqual(expect.stringMatching(/hindsight/));
  });
});
