import { attention, causalSpans, rotate, type Tensor, tf } from "@aftershock/tensor";
import { linear } from "../layers";
import type { Encoder, NetworkContext, Steps } from "../network";
import { type AttentionSize, AttentionWindow, carriedKeys, type Distance } from "./attention-window";
import { eventFeatures } from "./event-features";
import { normalisation } from "./normalisation";

export interface TransformerOptions extends AttentionSize {
  distance: Distance;
  /** The prefix of the stored arrays. */
  name?: string;
  /** Describes each step as [batch * length, width]. Default: by its mark and gap. */
  features?: (steps: Steps) => Tensor;
}

const FEED_FORWARD_GROWTH = 2;

/** Causal self-attention over the latest events, in post-norm transformer layers. Its state is [batch * length, width]. */
export function transformerEncoder(context: NetworkContext, options: TransformerOptions): Encoder<Tensor> {
  const { parameters } = context;
  const { width, heads, name = "history", features = eventFeatures(context, `${name}.features`, width) } = options;
  const window = new AttentionWindow(options, options.distance);
  const layers = Array.from({ length: options.layers }, (_, index) => {
    const prefix = `${name}.layers.${index}`;
    return {
      query: linear(parameters, `${prefix}.query`, width, window.width),
      key: linear(parameters, `${prefix}.key`, width, window.width),
      value: linear(parameters, `${prefix}.value`, width, window.width),
      merge: linear(parameters, `${prefix}.merge`, window.width, width),
      afterAttention: normalisation(parameters, `${prefix}.afterAttention`, width),
      expand: linear(parameters, `${prefix}.expand`, width, FEED_FORWARD_GROWTH * width, { activation: "relu" }),
      contract: linear(parameters, `${prefix}.contract`, FEED_FORWARD_GROWTH * width, width),
      afterFeedForward: normalisation(parameters, `${prefix}.afterFeedForward`, width),
    };
  });

  return {
    encode(steps, carry) {
      const angles = window.angles(steps);
      const spans = causalSpans(steps.batch, steps.length, options.window, carriedKeys(carry));
      let x = tf.reshape(features(steps), [steps.batch, steps.length, width]);
      const memories = layers.map((layer, index) => {
        const memory = window.extend(index, { keys: rotate(layer.key(x), angles), values: layer.value(x) }, carry);
        const mixed = attention(rotate(layer.query(x), angles), memory.keys, memory.values, { heads, spans });
        x = layer.afterAttention(layer.merge(mixed), x);
        x = layer.afterFeedForward(layer.contract(layer.expand(x)), x);
        return memory;
      });
      return { state: tf.reshape(x, [-1, width]), carry: window.carry(memories, steps) };
    },
  };
}
