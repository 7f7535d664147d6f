import { pickColumns, type Scalar, type Tensor, tf } from "@aftershock/tensor";
import { recurrentEncoder } from "../encoders/recurrent";
import { markShares } from "../heads/mark-shares";
import { answerInSlices, pickRows } from "../heads/query-slices";
import { inverseSoftplus } from "../layers";
import type { BuildNetwork, Head, NetworkContext } from "../network";
import { type MonotoneCurves, monotoneNetwork, type Sloped } from "./monotone-curves";
import type { MonotoneOptions } from "./options";

/** Saturated units have a slope of exactly 0 in float32, which must not become an infinite log-likelihood. */
const LEAST_SLOPE = 1e-30;

/** FullyNN (Omi et al., 2019), or with `byMark` its extension FENN. */
export function compensatorNetwork({ byMark }: { byMark: boolean }): BuildNetwork<MonotoneOptions> {
  return (context) => ({
    encoder: recurrentEncoder(context, { cell: "lstm", width: context.spec.options.width }),
    head: compensatorHead(context, byMark),
  });
}

/**
 * Λ(t) = Σ_k softplus(g(k, t)) − softplus(g(k, 0)), whose derivatives are the intensities. The units of g are bounded,
 * and so Λ is: the next event never comes with probability exp(−Λ(∞)), which evaluation reports as lost mass.
 */
function compensatorHead(context: NetworkContext<MonotoneOptions>, byMark: boolean): Head<Tensor> {
  const width = context.spec.marks.length;
  const shares = markShares(context);
  const offset = (mark: number) => inverseSoftplus(byMark ? shares[mark] : 1);
  const { current, sliceSize } = monotoneNetwork(context, { curves: byMark ? width : 1, unbounded: false, offset });
  const split = byMark ? undefined : context.parameters.define("marks", [width], (mark) => Math.log(shares[mark]));

  /** Both take curves [rows, points, curves]. This gives [rows, points]. */
  const compensators = (curves: MonotoneCurves, histories: Tensor, values: Tensor) => {
    const starts = curves.values(histories, tf.zeros([histories.shape[0], 1]));
    return tf.sum(tf.sub(tf.softplus(values), tf.softplus(starts)), 2);
  };
  /** [rows, points, marks] */
  const logIntensities = ({ value, slope }: Sloped) => {
    const logs = tf.sub(tf.log(tf.maximum(slope, LEAST_SLOPE)), tf.softplus(tf.neg(value)));
    return split ? tf.add(logs, tf.logSoftmax(split)) : logs;
  };

  return {
    logLikelihood(state, { rows, waits, marks }): Scalar {
      const curves = current();
      const histories = pickRows(state, rows);
      const at = curves.slopedValues(histories, tf.tensor2d(waits, [rows.length, 1]));
      const integral = tf.sum(compensators(curves, histories, at.value));
      if (marks.length === 0) return tf.neg(integral as Scalar);
      const logs = pickColumns(tf.reshape(logIntensities(at), [-1, width]), tf.tensor1d(marks, "int32"));
      return tf.sub(tf.sum(logs), integral);
    },
    law: (state, stateRows) => ({
      size: stateRows.length,
      intensity: (at) =>
        answerInSlices(at, stateRows, { width, sliceSize }, (rows, waits) =>
          tf.exp(logIntensities(current().slopedValues(pickRows(state, rows), waits))),
        ),
      compensator: (at) =>
        answerInSlices(at, stateRows, { width: 1, sliceSize }, (rows, waits) => {
          const curves = current();
          const histories = pickRows(state, rows);
          return tf.relu(compensators(curves, histories, curves.values(histories, waits)));
        }),
    }),
  };
}
