import { spectralRadius } from "@aftershock/numerics";
import type { HawkesLayout, HawkesModel } from "./layout";

/** A Hawkes process as a person reads it, in the data's units. Its standard errors have the same shape. */
export interface HawkesValues<Value> {
  /** Background events per unit of time, averaged over the cycle if there is one. */
  baseline: Value[];
  /** branching[i][j] is the expected number of mark-i events that one mark-j event triggers directly. */
  branching: Value[][];
  decay?: Value;
  /** For a sum of exponentials: each term's decay, and its part of `branching`. */
  components?: { decay: Value; branching: Value[][] }[];
  deviation?: Value;
  width?: Value;
  offset?: Value;
  exponent?: Value;
  /** For a daily or weekly baseline: its value at each knot, [marks][knots]. */
  baselineAtKnots?: Value[][];
}

export function hawkesParameters({ layout, point }: HawkesModel): Record<string, unknown> & { spectralRadius: number } {
  const values = arrange(
    layout,
    (indices) => indices.reduce((sum, index) => sum + point[index], 0),
    (index, sign) => Math.exp(sign * point[index]),
  );
  const { knots, period, origin } = layout.cycle;
  return {
    kernel: layout.kernel,
    ...values,
    ...(knots > 1 && { cycle: { period, origin } }),
    spectralRadius: spectralRadius(values.branching),
  };
}

export function hawkesStandardErrors(
  { layout, point }: HawkesModel,
  errorOfSum: (indices: number[]) => number | null,
): HawkesValues<number | null> {
  return arrange(layout, errorOfSum, (index, sign) => {
    const error = errorOfSum([index]);
    return error === null ? null : error * Math.exp(sign * point[index]);
  });
}

const SHAPE_NAMES = {
  exponential: "decay",
  gaussian: "deviation",
  "half-sine": "width",
  "power-law": "offset",
} as const;

/** `ofSum` describes a sum of coefficients, and `ofShape` the quantity exp(sign × a shape parameter). */
function arrange<Value extends number | null>(
  layout: HawkesLayout,
  ofSum: (indices: number[]) => Value,
  ofShape: (index: number, sign: 1 | -1) => Value,
): HawkesValues<Value> {
  const { kernel, width, shapeStart, cycle } = layout;
  const [marks, knots, components] = [layout.markCount, cycle.knots, layout.components].map((length) =>
    Array.from({ length }, (_, index) => index),
  );
  const branchingOf = (parts: number[]): Value[][] =>
    marks.map((target) =>
      marks.map((source) => ofSum(parts.map((part) => target * width + layout.column(part, source)))),
    );
  const values: HawkesValues<Value> = {
    baseline: marks.map((mark) => {
      const sum = ofSum(knots.map((knot) => mark * width + knot));
      return sum === null ? sum : ((sum / cycle.knots) as Value);
    }),
    branching: branchingOf(components),
  };
  if (kernel === "sum-of-exponentials") {
    values.components = components.map((component) => ({
      decay: ofShape(layout.timescaleIndex(component), -1),
      branching: branchingOf([component]),
    }));
  } else {
    values[SHAPE_NAMES[kernel]] = ofShape(shapeStart, kernel === "exponential" ? -1 : 1);
  }
  if (kernel === "power-law") values.exponent = ofShape(shapeStart + 1, 1);
  if (cycle.knots > 1) values.baselineAtKnots = marks.map((mark) => knots.map((knot) => ofSum([mark * width + knot])));
  return values;
}
