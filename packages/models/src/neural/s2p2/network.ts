import { evolve, type LinearSystem, stateSpaceScan, type Tensor, tf } from "@aftershock/tensor";
import { detailFeatures } from "../encoders/event-features";
import { lastSteps } from "../encoders/recurrent";
import { restingLogits, softplusIntensityHead } from "../heads/softplus-intensity";
import { linear } from "../layers";
import type { Network, NetworkContext } from "../network";
import { normal } from "../training/parameters";
import { type LayerSize, stateSpaceLayer } from "./layer";

/**
 * Chang et al., Deep Continuous-Time State-Space Models for Marked Event Sequences. The state is each layer's system
 * just after each step. Over a gap, a layer is driven by the output of the one below at the gap's end.
 */
export function buildNetwork(context: NetworkContext<LayerSize & { layers: number }>): Network<LinearSystem[]> {
  const { parameters, spec } = context;
  const { width, stateSize } = spec.options;
  const embedding = parameters.define("marks", [spec.marks.length + 1, width], normal(1));
  const layers = Array.from({ length: spec.options.layers }, (_, index) =>
    stateSpaceLayer(parameters, `layers.${index}`, spec.options, index > 0),
  );
  const readOut = linear(parameters, "readOut", width, spec.marks.length, { bias: restingLogits(context) });
  const details = detailFeatures(context, "details", width);

  return {
    encoder: {
      encode(steps, carry) {
        const shape: [number, number] = [steps.batch, steps.length];
        const marks = tf.tensor2d(steps.marks, shape, "int32");
        const gaps = tf.tensor2d(steps.gaps, shape);
        const described = details && tf.add(tf.gather(embedding, marks), details(steps));
        /** The layer below's output just before and just after each step. */
        let input: { before?: Tensor; after?: Tensor } = {};
        const state = layers.map((layer, index) => {
          const initial = carry
            ? { states: carry[2 * index], rates: carry[2 * index + 1] }
            : layer.initial(steps.batch);
          const rates = layer.rates(shape, input.after);
          const impulses = described ? layer.impulses(described) : tf.gather(layer.impulses(embedding), marks);
          const { before, after } = stateSpaceScan(initial, {
            impulses,
            rates,
            gaps,
            drives: layer.drives(input.before),
          });
          if (index < layers.length - 1) {
            input = { before: layer.output(before, input.before), after: layer.output(after, input.after) };
          }
          return { states: tf.reshape(after, [-1, 2 * stateSize]), rates: tf.reshape(rates, [-1, 2 * stateSize]) };
        });
        return {
          state,
          carry: lastSteps(
            state.flatMap(({ states, rates }) => [states, rates]),
            steps,
          ),
        };
      },
    },
    head: softplusIntensityHead(context, {
      logits(state, rows, waits) {
        const picked = tf.tensor1d(rows, "int32");
        const outputOf = (index: number): Tensor => {
          const input = index > 0 ? outputOf(index - 1) : undefined;
          const system = {
            states: tf.gather(state[index].states, picked),
            rates: tf.gather(state[index].rates, picked),
          };
          return layers[index].output(evolve(system, waits, layers[index].drives(input)), input);
        };
        return readOut(outputOf(layers.length - 1));
      },
    }),
  };
}
