import type { NextEventLaw, Waits } from "@aftershock/process";
import { dense, type Tensor, tf } from "@aftershock/tensor";
import { pickRows } from "../heads/query-slices";
import { logSoftplus, restingLogits, softplus, softplusIntensityHead } from "../heads/softplus-intensity";
import { affine } from "../layers";
import type { Head, NetworkContext } from "../network";
import type { JumpOde } from "./jump-ode";
import { converge, solve } from "./solver";

/** The ODE is solved once for each history, and kept at the ends of this many equal parts of its clock. */
const PARTS = 12;
const HISTORIES_PER_SLICE = 512;

/** Intensities that are the softplus of a linear map of the hidden state. */
export function odeHead(context: NetworkContext, ode: JumpOde): Head<Tensor> {
  const marks = context.spec.marks.length;
  const { weight, bias } = affine(context.parameters, "readOut", ode.width, marks, { bias: restingLogits(context) });
  const { logLikelihood } = softplusIntensityHead<Tensor>(context, {
    logits(state, rows, waits) {
      const points = waits.shape[1] ?? 1;
      const repeated = Int32Array.from({ length: waits.size }, (_, cell) => rows[Math.floor(cell / points)]);
      const moved = ode.roughly(pickRows(state, repeated), tf.reshape(waits, [-1, 1]));
      return tf.reshape(dense(moved, weight, bias), [rows.length, points, marks]);
    },
  });

  /** For each state, at each knot, the logits and then their slopes over one part: [states, knots, 2, marks]. */
  const knotsOf = (states: Tensor, stepsInPart: number): Tensor => {
    const columns: Tensor[] = [];
    for (let knot = 0, state = states; knot <= PARTS; knot++) {
      if (knot > 0) state = solve(ode.field, state, 1 / PARTS, stepsInPart).end;
      columns.push(dense(state, weight, bias), tf.div(dense(ode.field(state, 0).velocity, weight, null), PARTS));
    }
    return tf.concat(columns, 1);
  };

  const law = (state: Tensor, stateRows: Int32Array): NextEventLaw => {
    const distinct = Int32Array.from(new Set(stateRows));
    const placeOf = new Map(Array.from(distinct, (row, place) => [row, place]));
    const places = stateRows.map((row) => placeOf.get(row) ?? 0);
    const size = 2 * marks * (PARTS + 1);
    let knots: Float32Array | undefined;
    const solveAll = (): Float32Array => {
      const all = new Float32Array(distinct.length * size);
      for (let from = 0; from < distinct.length; from += HISTORIES_PER_SLICE) {
        const own = distinct.subarray(from, from + HISTORIES_PER_SLICE);
        const attempt = (problems: Int32Array, steps: number): Tensor =>
          knotsOf(
            pickRows(
              state,
              problems.map((problem) => own[problem]),
            ),
            steps,
          );
        all.set(converge(own.length, 1, attempt), from * size);
      }
      return all;
    };
    // Cubic Hermite interpolation has the solver's own order.
    const logitsAt = ({ rows, waits }: Waits): Float64Array => {
      knots ??= solveAll();
      const logits = new Float64Array(rows.length * marks);
      for (let query = 0; query < rows.length; query++) {
        const position = PARTS * ode.clock(waits[query]);
        const part = Math.min(PARTS - 1, Math.floor(position));
        const past = position - part;
        const ahead = 1 - past;
        const ofEnd = past * past * (3 - 2 * past);
        const ofFirstSlope = past * ahead * ahead;
        const ofLastSlope = -past * past * ahead;
        for (let mark = 0, cell = places[rows[query]] * size + 2 * marks * part; mark < marks; mark++, cell++) {
          const values = (1 - ofEnd) * knots[cell] + ofEnd * knots[cell + 2 * marks];
          const slopes = ofFirstSlope * knots[cell + marks] + ofLastSlope * knots[cell + 3 * marks];
          logits[query * marks + mark] = values + slopes;
        }
      }
      return logits;
    };
    return {
      size: stateRows.length,
      intensity: (at) => logitsAt(at).map(softplus),
      logIntensity(at, own) {
        const logits = logitsAt(at);
        return Float64Array.from(own, (mark, query) => logSoftplus(logits[query * marks + mark]));
      },
    };
  };
  return { logLikelihood, law };
}
