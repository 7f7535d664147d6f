import { drift, driftLikelihood, type Tensor, tf } from "@aftershock/tensor";
import type { AttentionSize } from "../encoders/attention-window";
import { transformerEncoder } from "../encoders/transformer";
import { pickRows } from "../heads/query-slices";
import { restingLogits, softplusIntensityHead } from "../heads/softplus-intensity";
import { linear } from "../layers";
import type { Network, NetworkContext } from "../network";
import { zeros } from "../training/parameters";

/** In mean gaps. The drift levels off on this scale, since a logit that fell for ever would let the process die out. */
const DRIFT_RANGE = 4;

/** Zuo et al., Transformer Hawkes Process: logit_k = w_k · h + b_k + slope_k · wait. */
export function buildNetwork(context: NetworkContext<AttentionSize>): Network<Tensor> {
  const { parameters, spec } = context;
  const encoder = transformerEncoder(context, { ...spec.options, distance: "time" });
  const level = linear(parameters, "level", spec.options.width, spec.marks.length, { bias: restingLogits(context) });
  const slopes = parameters.define("slopes", [spec.marks.length], zeros);

  const times = (factors: Tensor) => tf.mul(tf.expandDims(factors, 2), slopes);
  /** The derivative of wait / (1 + wait / range) is the square of this. */
  const damping = (waits: Tensor) => tf.div(DRIFT_RANGE, tf.add(waits, DRIFT_RANGE));
  const elapsed = (waits: Tensor) => tf.mul(waits, damping(waits));
  const logits = (state: Tensor, rows: Int32Array, waits: Tensor) =>
    drift(level(pickRows(state, rows)), slopes, elapsed(waits));

  const head = softplusIntensityHead(context, {
    logits,
    likelihood: (state, rows, at) =>
      driftLikelihood({ ...at, waits: elapsed(at.waits) }, level(pickRows(state, rows)), slopes),
    logitJet(state, rows, waits) {
      const damped = damping(waits);
      const speed = tf.square(damped);
      const acceleration = tf.mul(tf.mul(speed, damped), -2 / DRIFT_RANGE);
      return { value: logits(state, rows, waits), first: times(speed), second: times(acceleration) };
    },
  });
  return { encoder, head };
}
