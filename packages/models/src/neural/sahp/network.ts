import { relax, relaxLikelihood, type Tensor, tf } from "@aftershock/tensor";
import type { AttentionSize } from "../encoders/attention-window";
import { transformerEncoder } from "../encoders/transformer";
import { pickRows } from "../heads/query-slices";
import { restingLogits, softplusIntensityHead } from "../heads/softplus-intensity";
import { linear } from "../layers";
import type { Network, NetworkContext } from "../network";

/** Zhang et al., Self-Attentive Hawkes Process: logit_k = μ_k + (η_k − μ_k) · exp(−γ_k · wait), all read from h. */
export function buildNetwork(context: NetworkContext<AttentionSize>): Network<Tensor> {
  const { parameters, spec } = context;
  const marks = spec.marks.length;
  const encoder = transformerEncoder(context, { ...spec.options, distance: "time-and-order" });
  const resting = restingLogits(context);
  const readOut = linear(parameters, "relaxation", spec.options.width, 3 * marks, {
    bias: (index, random) => (index < 2 * marks ? resting(index % marks, random) : 0),
  });
  const relaxations = (state: Tensor, rows: Int32Array) => readOut(pickRows(state, rows));

  const head = softplusIntensityHead<Tensor>(context, {
    logits: (state, rows, waits) => relax(relaxations(state, rows), waits),
    likelihood: (state, rows, at) => relaxLikelihood(at, relaxations(state, rows)),
    logitJet(state, rows, waits) {
      const [start, target, rateLogit] = tf.split(tf.expandDims(relaxations(state, rows), 1), 3, 2);
      const growth = tf.neg(tf.softplus(rateLogit));
      const excess = tf.mul(tf.sub(start, target), tf.exp(tf.mul(growth, tf.expandDims(waits, 2))));
      const first = tf.mul(growth, excess);
      return { value: tf.add(target, excess), first, second: tf.mul(growth, first) };
    },
  });
  return { encoder, head };
}
