import { addTanh, attention, causalSpans, rotate, type Tensor, tanhAlong, tf } from "@aftershock/tensor";
import { type AttentionSize, AttentionWindow, carriedKeys, type Memory } from "../encoders/attention-window";
import { eventFeatures } from "../encoders/event-features";
import { restingLogits, softplusIntensityHead } from "../heads/softplus-intensity";
import { linear } from "../layers";
import type { Network, NetworkContext } from "../network";
import { normal, uniform } from "../training/parameters";

interface State {
  /** Each layer's keys and values, with the batch's sequences end to end: [1, keys, width]. */
  memories: Memory[];
  /** Of each row's last event: [batch * length, …]. */
  events: Tensor;
  angles: Tensor;
  length: number;
  carried: number;
}

/**
 * Yang, Mei and Eisner, Transformer Embeddings of Irregularly Spaced Events and Their Participants. Actual events and
 * possible ones pass through the same layers, h ← h + tanh(Σ v·α / (1 + Σ α)), attending to the actual events so far.
 */
export function buildNetwork(context: NetworkContext<AttentionSize>): Network<State> {
  const { parameters, spec } = context;
  const { heads } = spec.options;
  const window = new AttentionWindow(spec.options, "time");
  const { width } = window;
  const features = eventFeatures(context, "features", width);
  const embedWaits = waitEmbedding(context, width);
  const layers = Array.from({ length: spec.options.layers }, (_, index) => ({
    query: linear(parameters, `layers.${index}.query`, width, width),
    key: linear(parameters, `layers.${index}.key`, width, width),
    value: linear(parameters, `layers.${index}.value`, width, width),
  }));
  const readOut = linear(parameters, "readOut", width, spec.marks.length, { bias: restingLogits(context) });

  const applyLayer = (layer: number, h: Tensor, angles: Tensor, { keys, values }: Memory, spans: Int32Array) =>
    addTanh(h, attention(rotate(layers[layer].query(h), angles), keys, values, { heads, spans, abstain: true }));

  return {
    encoder: {
      encode(steps, carry) {
        const { batch, length } = steps;
        const events = features(steps);
        const angles = window.angles(steps);
        const carried = carriedKeys(carry);
        const spans = causalSpans(batch, length, spec.options.window, carried);
        let h = tf.reshape(events, [batch, length, width]);
        const memories = layers.map(({ key, value }, layer) => {
          const memory = window.extend(layer, { keys: rotate(key(h), angles), values: value(h) }, carry);
          if (layer < layers.length - 1) h = applyLayer(layer, h, angles, memory, spans);
          return memory;
        });
        const endToEnd = (x: Tensor) => tf.reshape(x, [1, -1, width]);
        const joined = memories.map(({ keys, values }) => ({ keys: endToEnd(keys), values: endToEnd(values) }));
        return { state: { memories: joined, events, angles, length, carried }, carry: window.carry(memories, steps) };
      },
    },
    head: softplusIntensityHead(context, {
      logits(state, rows, waits) {
        const picked = tf.tensor1d(rows, "int32");
        const angles = tf.gather(state.angles, picked);
        const spans = spansAfter(state, rows, waits.size / rows.length, spec.options.window);
        const possible = embedWaits(waits, tf.gather(state.events, picked));
        const top = state.memories.reduce(
          (h, memory, layer) => applyLayer(layer, h, angles, memory, spans),
          tf.reshape(possible, [1, -1, width]),
        );
        return tf.reshape(readOut(top), [...waits.shape, -1]);
      },
    }),
  };
}

/** A possible event's first embedding, from its wait [rows, points] and the last actual event [rows, width]. */
function waitEmbedding({ parameters, spec }: NetworkContext, width: number): (waits: Tensor, last: Tensor) => Tensor {
  const typicalGap = Math.exp(spec.scaling.logGapMean);
  const direction = parameters.define("wait.direction", [width], normal(0.7));
  const bias = parameters.define("wait.bias", [width], uniform(1));
  return (waits, last) => {
    // A tenth of a typical gap is added so that the embedding has a limit at 0.
    const logWaits = tf.log(tf.add(tf.div(waits, typicalGap), 0.1));
    return tanhAlong(logWaits, tf.add(last, bias), direction);
  };
}

/** The keys that each of a row's `points` queries sees: the window that ends with the row's own event. */
function spansAfter({ length, carried }: State, rows: Int32Array, points: number, window: number): Int32Array {
  const spans = new Int32Array(2 * rows.length * points);
  for (let index = 0, cell = 0; index < rows.length; index++) {
    const first = Math.floor(rows[index] / length) * (carried + length);
    const to = first + carried + (rows[index] % length) + 1;
    for (let point = 0; point < points; point++) {
      spans[cell++] = Math.max(first, to - window);
      spans[cell++] = to;
    }
  }
  return spans;
}
