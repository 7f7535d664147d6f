import { softplusLikelihood, type Tensor, tf } from "@aftershock/tensor";
import { inverseSoftplus } from "../layers";
import type { Head, Jet, NetworkContext, Sampling } from "../network";
import type { Initialiser } from "../training/parameters";
import { markShares } from "./mark-shares";
import { answerInSlices } from "./query-slices";

/** What goes into the softplus. Row r of `waits` [rows, points] follows row `rows[r]` of the state. */
export interface Logits<State> {
  /** [rows, points, marks] */
  logits(state: State, rows: Int32Array, waits: Tensor): Tensor;
  /** The same with its derivatives in the wait, for score matching. */
  logitJet?(state: State, rows: Int32Array, waits: Tensor): Jet;
}

const QUERIES_PER_SLICE = 4096;
/** Below this, softplus equals the exponential to float64 precision. */
const EXPONENTIAL_RANGE = -36;

/** The head of every model whose intensities are λ_k = softplus(logit_k). */
export function softplusIntensityHead<State>(
  { spec }: NetworkContext,
  { logits, logitJet }: Logits<State>,
): Head<State> {
  const width = spec.marks.length;
  const slicing = { width, sliceSize: QUERIES_PER_SLICE };
  const typicalGap = Math.exp(spec.scaling.logGapMean);
  return {
    logLikelihood(state, { rows, waits, marks }, sampling) {
      const { points, weights } = drawPoints(waits, typicalGap, sampling);
      return tf.sum(softplusLikelihood(logits(state, rows, points), weights, marks));
    },
    law: (state, stateRows) => ({
      size: stateRows.length,
      intensity: (at) =>
        answerInSlices(at, stateRows, slicing, (rows, waits) => tf.softplus(logits(state, rows, waits))),
      logIntensity(at, marks) {
        const all = answerInSlices(at, stateRows, slicing, (rows, waits) => logits(state, rows, waits));
        return Float64Array.from(marks, (mark, query) => logSoftplus(all[query * width + mark]));
      },
    }),
    intensityJet: logitJet && ((state, rows, waits) => softplusJet(logitJet(state, rows, waits))),
  };
}

/** Logits at which each mark has its mean rate in the training data: a good first bias for an output layer. */
export function restingLogits(context: NetworkContext): Initialiser {
  const shares = markShares(context);
  return (mark) => inverseSoftplus(shares[mark]);
}

function softplusJet({ value, first, second }: Jet): Jet {
  const slope = tf.sigmoid(value);
  const bend = tf.mul(tf.sigmoid(tf.neg(value)), tf.square(first));
  return { value: tf.softplus(value), first: tf.mul(slope, first), second: tf.mul(slope, tf.add(second, bend)) };
}

function logSoftplus(logit: number): number {
  if (logit < EXPONENTIAL_RANGE) return logit;
  return Math.log(Math.max(logit, 0) + Math.log1p(Math.exp(-Math.abs(logit))));
}

/**
 * Each wait itself, then stratified points within it, with the weights that make an unbiased estimate of an integral
 * over the wait: both [waits, 1 + points]. Strata are even in log(1 + t / scale), so in a long gap they are finest just
 * after the event, where an excited intensity has most of its mass.
 */
function drawPoints(waits: Float32Array, scale: number, sampling: Sampling): { points: Tensor; weights: Tensor } {
  const shape = [waits.length, 1 + sampling.points];
  const [points, weights] = [0, 1].map(() => new Float32Array(shape[0] * shape[1]));
  for (let row = 0; row < waits.length; row++) {
    const start = row * shape[1];
    const stratum = Math.log1p(waits[row] / scale) / sampling.points;
    const growth = Math.exp(stratum);
    let shifted = scale * Math.exp(stratum * sampling.random.uniform());
    points[start] = waits[row];
    for (let cell = start + 1; cell < start + shape[1]; cell++, shifted *= growth) {
      points[cell] = shifted - scale;
      weights[cell] = shifted * stratum;
    }
  }
  return { points: tf.tensor(points, shape), weights: tf.tensor(weights, shape) };
}
