import {
  continuousLstm,
  continuousLstmHidden,
  continuousLstmLikelihood,
  dense,
  type Tensor,
  tf,
} from "@aftershock/tensor";
import { detailFeatures } from "../encoders/event-features";
import { lastSteps } from "../encoders/recurrent";
import { pickRows } from "../heads/query-slices";
import { restingLogits, softplusIntensityHead } from "../heads/softplus-intensity";
import { affine, linear } from "../layers";
import type { Network, NetworkContext } from "../network";
import { normal, uniform } from "../training/parameters";

const GATES = 7;
const RATE_GATE = 5;
/** The cells' first rates of relaxation are spread between about 0.1 and 4 per mean gap. */
const RATE_LOGITS = { from: -2, to: 4 };

/** Mei and Eisner, The Neural Hawkes Process. Gaps reach the cells only through their relaxation. */
export function buildNetwork(context: NetworkContext<{ width: number }>): Network<Tensor> {
  const { parameters, spec } = context;
  const { width } = spec.options;
  const embedding = parameters.define("marks", [spec.marks.length + 1, width], normal(1));
  const project = linear(parameters, "input", width, GATES * width, {
    bias: (index) =>
      Math.floor(index / width) === RATE_GATE
        ? RATE_LOGITS.from + ((RATE_LOGITS.to - RATE_LOGITS.from) * ((index % width) + 0.5)) / width
        : 0,
  });
  const recurrent = parameters.define("recurrent", [width, GATES * width], uniform(1 / Math.sqrt(width)));
  const { weight, bias } = affine(parameters, "readOut", width, spec.marks.length, { bias: restingLogits(context) });
  const details = detailFeatures(context, "details", GATES * width);

  return {
    encoder: {
      encode(steps, carry) {
        const shape: [number, number] = [steps.batch, steps.length];
        const marks = tf.tensor2d(steps.marks, shape, "int32");
        // Whichever are fewer, the marks or the steps, go through the projection.
        const projected =
          spec.marks.length < steps.marks.length
            ? tf.gather(project(embedding), marks)
            : project(tf.gather(embedding, marks));
        const input = details ? tf.add(projected, details(steps)) : projected;
        const states = continuousLstm(input, tf.tensor2d(steps.gaps, shape), recurrent, carry?.[0]);
        return { state: tf.reshape(states, [-1, 4 * width]), carry: lastSteps([states], steps) };
      },
    },
    head: softplusIntensityHead(context, {
      logits: (state, rows, waits) => dense(continuousLstmHidden(pickRows(state, rows), waits), weight, bias),
      likelihood: (state, rows, at) => continuousLstmLikelihood(at, pickRows(state, rows), weight, bias),
    }),
  };
}
