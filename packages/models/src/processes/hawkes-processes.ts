import { InputError } from "@aftershock/base";
import { spectralRadius, sum } from "@aftershock/numerics";
import type { ProcessDefinition } from "@aftershock/process";
import { z } from "zod";
import { Cycle } from "../classical/hawkes/cycle";
import type { KernelName } from "../classical/hawkes/kernel";
import { EXPONENT_RANGE } from "../classical/hawkes/kernel-families";
import { HawkesLayout } from "../classical/hawkes/layout";
import { hawkesProcess } from "../classical/hawkes/process";
import {
  defineProcess,
  evenShares,
  MOST_MARKS,
  markCount,
  nonNegative,
  numberedMarks,
  perMark,
  positive,
} from "./process-definition";

interface Component {
  branching: number[][];
  timescale: number;
  exponent?: number;
}

function createHawkes(
  kernel: KernelName,
  baseline: number[],
  components: Component[],
): ReturnType<ProcessDefinition["create"]> {
  const layout = new HawkesLayout(kernel, baseline.length, components.length, new Cycle());
  const point = new Float64Array(layout.size);
  for (const [component, { branching, timescale, exponent = 1 }] of components.entries()) {
    point.set([timescale, exponent].slice(0, layout.shapeSize).map(Math.log), layout.timescaleIndex(component));
    for (const [mark, row] of branching.entries()) {
      point[mark * layout.width] = baseline[mark];
      point.set(row, mark * layout.width + layout.column(component, 0));
    }
  }
  const triggered = sum(components.map(({ branching }) => spectralRadius(branching)));
  const meanGap = Math.max(1 - triggered, 0.05) / sum(baseline);
  return { process: hawkesProcess({ layout, point }), marks: numberedMarks(baseline.length), meanGap };
}

export const typedHawkes: ProcessDefinition = defineProcess({
  name: "hawkes",
  summary: "A Hawkes process with the parameters given, named as a fit reports them.",
  horizon: 1000,
  parameters: z.strictObject({
    baseline: perMark(
      nonNegative,
      0.5,
      "Background events per unit of time: a number, or a list with one for each mark.",
    ),
    branching: z
      .union([nonNegative, z.array(z.array(nonNegative).max(MOST_MARKS)).max(MOST_MARKS)])
      .default(0.5)
      .describe("Row i, column j: the mark-i events that a mark-j event triggers. A number is for its own mark alone."),
    kernel: z
      .enum(["exponential", "gaussian", "power-law", "half-sine"])
      .default("exponential")
      .describe("How an event's effect fades with time."),
    decay: positive.default(1).describe("The rate of the exponential kernel."),
    deviation: positive.default(1).describe("The standard deviation of the Gaussian kernel."),
    offset: positive.default(1).describe("The lag at which the power law sets in."),
    exponent: z.number().min(EXPONENT_RANGE[0]).max(EXPONENT_RANGE[1]).default(2).describe("The power law's exponent."),
    width: positive.default(1).describe("The length of the half-sine kernel."),
  }),
  create: ({ baseline, branching, kernel, decay, deviation, offset, exponent, width }) => {
    const rates = Array.isArray(baseline)
      ? baseline
      : new Array<number>(Array.isArray(branching) ? branching.length : 1).fill(baseline);
    const matrix = Array.isArray(branching)
      ? branching
      : rates.map((_, row) => rates.map((__, column) => (row === column ? branching : 0)));
    if (matrix.length !== rates.length || matrix.some((row) => row.length !== rates.length)) {
      throw new InputError(`"branching" must have one row and one column for each of the ${rates.length} marks.`);
    }
    if (!(sum(rates) > 0)) throw new InputError('No event would ever happen. Give some mark a "baseline" above 0.');
    const timescale = { exponential: 1 / decay, gaussian: deviation, "power-law": offset, "half-sine": width }[kernel];
    return createHawkes(kernel, rates, [{ branching: matrix, timescale, exponent }]);
  },
});

/** The two of Omi et al. ("Fully Neural Network based Model for General Temporal Point Processes"), with marks. */
export const unmarkedHawkesProcesses: ProcessDefinition[] = [
  { name: "hawkes-1", decays: [1], summary: "Hawkes with baseline 0.2, branching ratio 0.8 and decay 1." },
  { name: "hawkes-2", decays: [1, 20], summary: "Hawkes with baseline 0.2, and ratios of 0.4 at decays 1 and 20." },
].map(({ name, decays, summary }) =>
  defineProcess({
    name,
    summary,
    horizon: 100,
    parameters: z.strictObject({ marks: markCount(5) }),
    create: ({ marks }) => {
      const row = evenShares(0.8 / decays.length, marks);
      const components = decays.map((decay) => ({ branching: row.map(() => row), timescale: 1 / decay }));
      return createHawkes(
        decays.length > 1 ? "sum-of-exponentials" : "exponential",
        evenShares(0.2, marks),
        components,
      );
    },
  }),
);

/** The α of Cao et al. ("Is Score Matching Suitable for Estimating Point Processes?", section 6.2). */
const ALPHA = [
  [1.6, 0.2],
  [1, 1],
];

/** `mass` is the branching ratio of a kernel whose α is 1. */
export const bivariateHawkesProcesses: ProcessDefinition[] = (
  [
    { kernel: "exponential", timescale: 1 / 5, mass: 1 / 5, shape: "α·exp(−5τ)" },
    { kernel: "gaussian", timescale: 1, mass: 1 / 2, shape: "α times the standard normal density" },
    { kernel: "half-sine", timescale: Math.PI, mass: 2 / 5, shape: "α·sin(τ)/5 up to π" },
  ] as const
).map(({ kernel, timescale, mass, shape }) =>
  defineProcess({
    name: `${kernel}-hawkes`,
    summary: `Two marks with baselines of 1 and the kernel ${shape}, where α is [[1.6, 0.2], [1, 1]].`,
    horizon: 10,
    parameters: z.strictObject({}),
    create: () =>
      createHawkes(kernel, [1, 1], [{ branching: ALPHA.map((row) => row.map((a) => a * mass)), timescale }]),
  }),
);
