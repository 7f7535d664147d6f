import { fit, simulateProcess } from "@aftershock/inference";
import type { HawkesValues } from "@aftershock/models";
import { mean } from "@aftershock/numerics";
import { markdownTable } from "../benchmark";
import type { Measure } from "../kept-rows";

type Values = HawkesValues<number> & { coefficients: number[][] };

/** A process of Cao et al.'s section 6.2, the model that holds it, and how to read their parameters off a fit. */
interface Setting {
  model: string;
  options: Record<string, unknown>;
  read(values: Values): Record<string, number>;
  /** The weighted estimator's errors in their table 1. */
  published: Record<string, number>;
}

const SETTINGS: Record<string, Setting> = {
  "sine-poisson": {
    model: "poisson",
    options: { basis: "sine" },
    read: ({ coefficients }) => ({ θ: coefficients[0][0] }),
    published: { θ: 0.07 },
  },
  "exponential-hawkes": {
    model: "hawkes",
    options: { timescale: 1 / 5 },
    read: ({ branching, baseline }) => ({ α11: 5 * branching[0][0], α12: 5 * branching[0][1], μ1: baseline[0] }),
    published: { α11: 0.041, α12: 0.026, μ1: 0.011 },
  },
  "gaussian-hawkes": {
    model: "hawkes",
    options: { kernel: "gaussian" },
    read: ({ branching, baseline, deviation = Number.NaN }) => ({
      α11: 2 * branching[0][0],
      μ1: baseline[0],
      σ: deviation,
    }),
    published: { α11: 0.153, μ1: 0.022, σ: 0.06 },
  },
};

const OBJECTIVES = ["mle", "wsm", "sm"];
const WEIGHTS = ["distance", "product", "root"];
const SIZES = [30, 300, 3000];
/** Plain score matching has no minimum on a Hawkes process, so its search would only end at the limit. */
const SM_ITERATIONS = 10;
/** The Gaussian process has four times the events, each of which reaches dozens of others. */
const SEEDS: Record<string, number> = { "sine-poisson": 10, "exponential-hawkes": 10, "gaussian-hawkes": 3 };

/** Each parameter's absolute error, averaged over simulations. */
async function errorsOf(
  name: string,
  objective: string,
  sequences: number,
  seeds: number,
  more = {},
): Promise<Record<string, number>> {
  const { model, options, read, published } = SETTINGS[name];
  const errors = Object.fromEntries(Object.keys(published).map((parameter) => [parameter, 0]));
  for (let seed = 0; seed < seeds; seed++) {
    const { log: train, truth } = await simulateProcess(name, {}, { sequences, seed });
    const limit = objective === "sm" && { iterations: SM_ITERATIONS };
    const { summary } = await fit({ train }, { model, objective, options: { ...options, ...limit, ...more } });
    const [found, wanted] = [summary, truth.process].map(({ parameters }) => read(parameters as unknown as Values));
    for (const parameter of Object.keys(errors))
      errors[parameter] += Math.abs(found[parameter] - wanted[parameter]) / seeds;
  }
  return errors;
}

/** Table 1 of the paper. */
export async function compareEstimators(measure: Measure): Promise<{ rows: object[]; table: string }> {
  const rows = [];
  for (const [process, { published }] of Object.entries(SETTINGS)) {
    const errors: Record<string, number>[] = [];
    for (const objective of OBJECTIVES) {
      errors.push(await measure(`${process} ${objective}`, () => errorsOf(process, objective, 1000, SEEDS[process])));
    }
    for (const [parameter, publishedWsm] of Object.entries(published)) {
      const [mle, wsm, sm] = errors.map((error) => error[parameter]);
      rows.push({ process, parameter, seeds: SEEDS[process], mle, wsm, publishedWsm, sm });
    }
  }
  const cells = rows.map(({ process, parameter, seeds, mle, wsm, publishedWsm, sm }) => [
    `\`${process}\``,
    seeds,
    parameter,
    ...[mle, wsm, publishedWsm, sm].map((error) => error.toFixed(3)),
  ]);
  return {
    rows,
    table: markdownTable(["Process", "Simulations", "Parameter", "`mle`", "`wsm`", "Published WSM", "`sm`"], cells),
  };
}

/** Figure 2 of the paper: the mean of the errors above on the exponential process, for each weight. */
export async function compareWeights(measure: Measure): Promise<{ rows: object[]; table: string }> {
  const rows = [];
  for (const sequences of SIZES) {
    const errors: Record<string, number> = {};
    const seeds = sequences > 1000 ? 3 : 10;
    for (const scoreWeight of WEIGHTS) {
      const found = await measure(`${scoreWeight} ${sequences}`, () =>
        errorsOf("exponential-hawkes", "wsm", sequences, seeds, { scoreWeight }),
      );
      errors[scoreWeight] = mean(Object.values(found));
    }
    rows.push({ sequences, seeds, errors });
  }
  const cells = rows.map(({ sequences, seeds, errors }) => [
    sequences.toLocaleString("en-US"),
    seeds,
    ...WEIGHTS.map((weight) => errors[weight].toFixed(3)),
  ]);
  return {
    rows,
    table: markdownTable(["Sequences", "Simulations", ...WEIGHTS.map((weight) => `\`${weight}\``)], cells),
  };
}
