import { exponentialIntensity, exponentialLikelihood, type Tensor, tf } from "@aftershock/tensor";
import { recurrentEncoder } from "../encoders/recurrent";
import { intensityLaw } from "../heads/intensity-law";
import { markShares } from "../heads/mark-shares";
import { answerInSlices, pickRows } from "../heads/query-slices";
import { linear } from "../layers";
import type { Head, Network, NetworkContext } from "../network";
import { zeros } from "../training/parameters";
import type { RmtppOptions } from "./options";

const QUERIES_PER_SLICE = 8192;
/** The share of each mark's mean rate that its floor starts at. */
const FIRST_FLOOR = 0.1;

/** Du et al. (2016), with an intensity for each mark. */
export function buildNetwork(context: NetworkContext<RmtppOptions>): Network<Tensor> {
  const { width } = context.spec.options;
  return { encoder: recurrentEncoder(context, { cell: "rnn", width }), head: exponentialHead(context, width) };
}

/**
 * λ_k(t) = exp(level_k(history) + slope_k·t) + floor_k. The published form has no floor, and so with a falling
 * intensity it expects that the next event may never come.
 */
function exponentialHead(context: NetworkContext, inputs: number): Head<Tensor> {
  const { spec, parameters } = context;
  const width = spec.marks.length;
  const shares = markShares(context);
  const levels = linear(parameters, "levels", inputs, width, { bias: (mark) => Math.log(shares[mark]) });
  const slopes = parameters.define("slopes", [width], zeros);
  const logFloors = parameters.define("logFloors", [width], (mark) => Math.log(FIRST_FLOOR * shares[mark]));
  const curves = (state: Tensor, rows: Int32Array) => ({
    levels: levels(pickRows(state, rows)),
    slopes,
    floors: tf.exp(logFloors),
  });
  const score = (state: Tensor, rows: Int32Array, waits: Tensor, marks: Int32Array) =>
    exponentialLikelihood(curves(state, rows), waits, marks);

  return {
    logLikelihood: (state, { rows, waits, marks }) => tf.sum(score(state, rows, tf.tensor1d(waits), marks)),
    law: (state, stateRows) => ({
      ...intensityLaw(stateRows, { width, sliceSize: QUERIES_PER_SLICE }, (rows, waits) =>
        exponentialIntensity(curves(state, rows), waits),
      ),
      compensator: (at) =>
        answerInSlices(at, stateRows, { width: 1, sliceSize: QUERIES_PER_SLICE }, (rows, waits) => {
          const points = waits.size / rows.length;
          const each = Int32Array.from({ length: waits.size }, (_, query) => rows[Math.floor(query / points)]);
          return tf.neg(score(state, each, tf.reshape(waits, [-1]), new Int32Array(0)));
        }),
    }),
  };
}
