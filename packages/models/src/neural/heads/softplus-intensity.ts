import { type Scalar, type ScoredPoints, softplusLikelihood, stratify, type Tensor, tf } from "@aftershock/tensor";
import { inverseSoftplus } from "../layers";
import type { Head, Jet, NetworkContext } from "../network";
import type { Initialiser } from "../training/parameters";
import { intensityLaw } from "./intensity-law";
import { markShares } from "./mark-shares";
import { answerInSlices } from "./query-slices";

/** What goes into the softplus. Row r of `waits` [rows, points] follows row `rows[r]` of the state. */
export interface Logits<State> {
  /** [rows, points, marks] */
  logits(state: State, rows: Int32Array, waits: Tensor): Tensor;
  /** `softplusLikelihood` of the logits, where one fused operation can do both. */
  likelihood?(state: State, rows: Int32Array, at: ScoredPoints): Scalar;
  /** The logits with their derivatives in the wait, for score matching. */
  logitJet?(state: State, rows: Int32Array, waits: Tensor): Jet;
}

const QUERIES_PER_SLICE = 4096;
/** Below this, softplus equals the exponential to float64 precision. */
const EXPONENTIAL_RANGE = -36;

/** The head of every model whose intensities are λ_k = softplus(logit_k). */
export function softplusIntensityHead<State>(
  { spec }: NetworkContext,
  { logits, likelihood, logitJet }: Logits<State>,
): Head<State> {
  const width = spec.marks.length;
  const slicing = { width, sliceSize: QUERIES_PER_SLICE };
  const typicalGap = Math.exp(spec.scaling.logGapMean);
  return {
    logLikelihood(state, { rows, waits, marks }, { points, random }) {
      const offsets = new Float32Array(waits.length);
      for (let row = 0; row < offsets.length; row++) offsets[row] = random.uniform();
      const at = { ...stratify(tf.tensor1d(waits), tf.tensor1d(offsets), points, typicalGap), marks };
      return likelihood?.(state, rows, at) ?? softplusLikelihood(at, logits(state, rows, at.waits));
    },
    law: (state, stateRows) => ({
      ...intensityLaw(stateRows, slicing, (rows, waits) => tf.softplus(logits(state, rows, waits))),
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

export function logSoftplus(logit: number): number {
  if (logit < EXPONENTIAL_RANGE) return logit;
  return Math.log(softplus(logit));
}

export function softplus(logit: number): number {
  return Math.max(logit, 0) + Math.log1p(Math.exp(-Math.abs(logit)));
}
