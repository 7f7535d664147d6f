import type { Random } from "@aftershock/base";
import type { NextEventLaw, Waits } from "@aftershock/process";
import { type Scalar, type Tensor, tf } from "@aftershock/tensor";
import type { Head, Targets } from "../network";
import { answerInSlices, pickRows } from "./query-slices";

/**
 * A law given by its tails Γ(k, t): the probability that the next event has mark k and comes later than t.
 * `histories` are rows of the encoder's state, [rows, width].
 */
export interface TailModel {
  marks: number;
  /** How many waits to take at a time, for all marks. */
  sliceSize: number;
  /** The sum of log −∂Γ/∂t over the events, and of log Σ Γ over the waits that end with none. */
  logLikelihood(state: Tensor, targets: Targets): Scalar;
  /** log Γ at waits [rows, points]: [rows, points, marks]. */
  logTails(histories: Tensor, waits: Tensor): Tensor;
  /** The same, to within a constant for each row, and the logarithm of each hazard −∂ log Γ/∂t. */
  logHazards(histories: Tensor, waits: Tensor): { tails: Tensor; hazards: Tensor };
  /** Whatever else has a closed form. */
  closedForms(state: Tensor, rows: Int32Array): Pick<NextEventLaw, "moments" | "sample">;
}

/** The likelihood and the law that follow from a model's tails, with no integral to estimate. */
export function tailHead(model: TailModel): Head<Tensor> {
  return {
    logLikelihood: (state, targets) => model.logLikelihood(state, targets),
    law(state, stateRows) {
      const { marks: width, sliceSize } = model;
      const answer = (at: Waits, outputs: number, compute: (histories: Tensor, waits: Tensor) => Tensor) =>
        answerInSlices(at, stateRows, { width: outputs, sliceSize }, (rows, waits) =>
          compute(pickRows(state, rows), waits),
        );
      // A mark's intensity is its tail's hazard times that tail's share of the survival.
      const logIntensities = (histories: Tensor, waits: Tensor) => {
        const { tails, hazards } = model.logHazards(histories, waits);
        return tf.add(hazards, tf.logSoftmax(tails));
      };
      return {
        size: stateRows.length,
        intensity: (at) => answer(at, width, (histories, waits) => tf.exp(logIntensities(histories, waits))),
        logIntensity(at, marks) {
          const all = answer(at, width, logIntensities);
          return Float64Array.from(marks, (mark, query) => all[query * width + mark]);
        },
        compensator(at) {
          const logSurvivals = answer(at, 1, (histories, waits) => tf.logSumExp(model.logTails(histories, waits), 2));
          return logSurvivals.map((value, query) => (at.waits[query] > 0 ? Math.max(0, -value) : 0));
        },
        tail: (at) => answer(at, width, (histories, waits) => tf.exp(model.logTails(histories, waits))),
        ...model.closedForms(state, stateRows),
      };
    },
  };
}

/** One draw from each row of a softmax: logits [rows, classes]. */
export function drawClasses(logits: Tensor, random: Random): Int32Array {
  const [rows, classes] = logits.shape;
  const shares = tf.tidy(() => tf.exp(tf.logSoftmax(logits)).dataSync());
  return Int32Array.from({ length: rows }, (_, row) =>
    random.categorical(shares.subarray(row * classes, (row + 1) * classes)),
  );
}
