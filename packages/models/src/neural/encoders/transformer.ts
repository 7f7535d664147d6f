import { attention, causalSpans, splitRotated, type Tensor, tf } from "@aftershock/tensor";
import { type Layer, linear } from "../layers";
import type { Encoder, NetworkContext, Steps } from "../network";
import type { Parameters } from "../training/parameters";
import { type AttentionSize, AttentionWindow, carriedKeys, type Distance } from "./attention-window";
import { eventFeatures } from "./event-features";
import { normalisation } from "./normalisation";

export interface TransformerOptions extends AttentionSize {
  distance: Distance;
  /** The width of each feed-forward network, as a multiple of `width`. With 0 there is none. Default 2. */
  feedForward?: number;
  /** The prefix of the stored arrays. */
  name?: string;
  /** Describes each step as [batch * length, width]. Default: by its mark and gap. */
  features?: (steps: Steps) => Tensor;
}

/** Causal self-attention over the latest events, in post-norm transformer layers. Its state is [batch * length, width]. */
export function transformerEncoder(context: NetworkContext, options: TransformerOptions): Encoder<Tensor> {
  const { parameters } = context;
  const { width, heads, name = "history", features = eventFeatures(context, `${name}.features`, width) } = options;
  const hidden = (options.feedForward ?? 2) * width;
  const window = new AttentionWindow(options, options.distance);
  const layers = Array.from({ length: options.layers }, (_, index) => {
    const prefix = `${name}.layers.${index}`;
    return {
      queryKeyValue: linear(parameters, `${prefix}.queryKeyValue`, width, 3 * window.width),
      merge:
        hidden > 0 || window.width !== width ? linear(parameters, `${prefix}.merge`, window.width, width) : undefined,
      afterAttention: normalisation(parameters, `${prefix}.afterAttention`, width),
      feedForward: hidden > 0 ? feedForward(parameters, prefix, width, hidden) : undefined,
    };
  });

  return {
    encode(steps, carry) {
      const angles = window.angles(steps);
      const spans = causalSpans(steps.batch, steps.length, options.window, carriedKeys(carry));
      let x = tf.reshape(features(steps), [steps.batch, steps.length, width]);
      const memories = layers.map((layer, index) => {
        const own = splitRotated(layer.queryKeyValue(x), angles);
        const memory = window.extend(index, own, carry);
        const mixed = attention(own.queries, memory.keys, memory.values, { heads, spans });
        x = layer.afterAttention(layer.merge?.(mixed) ?? mixed, x);
        x = layer.feedForward?.(x) ?? x;
        return memory;
      });
      return { state: tf.reshape(x, [-1, width]), carry: window.carry(memories, steps) };
    },
  };
}

function feedForward(parameters: Parameters, prefix: string, width: number, hidden: number): Layer {
  const expand = linear(parameters, `${prefix}.expand`, width, hidden, { activation: "relu" });
  const contract = linear(parameters, `${prefix}.contract`, hidden, width);
  const normalise = normalisation(parameters, `${prefix}.afterFeedForward`, width);
  return (x) => normalise(contract(expand(x)), x);
}
