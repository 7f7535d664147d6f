import { dense, type LinearSystem, skipGelu, type Tensor, tf } from "@aftershock/tensor";
import { normalisation } from "../encoders/normalisation";
import { inverseSoftplus, linear } from "../layers";
import { constant, normal, type Parameters } from "../training/parameters";

export interface LayerSize {
  width: number;
  stateSize: number;
}

/** One latent linear Hawkes layer. `input` is the layer below's output; the first layer has none. */
export interface StateSpaceLayer {
  /** Before any event. */
  initial(batch: number): LinearSystem;
  /** What each mark adds to the state: [marks, 2·stateSize]. */
  impulses(embedding: Tensor): Tensor;
  /** Λ, scaled by the input just after each event, for the gap that follows it: [...leading, 2·stateSize]. */
  rates(leading: number[], input?: Tensor): Tensor;
  /** B·u */
  drives(input?: Tensor): Tensor | undefined;
  /** layerNorm(gelu(Re(C·x) + D∘u) + u) */
  output(states: Tensor, input?: Tensor): Tensor;
}

/** Per mean gap. */
const FIRST_DECAY = 0.5;

export function stateSpaceLayer(
  parameters: Parameters,
  name: string,
  { width, stateSize }: LayerSize,
  driven: boolean,
): StateSpaceLayer {
  const complex = 2 * stateSize;
  const define = (part: string, shape: number[], deviation: number) =>
    parameters.define(`${name}.${part}`, shape, normal(deviation));
  const logDecays = parameters.define(`${name}.logDecays`, [stateSize], constant(Math.log(FIRST_DECAY)));
  const frequencies = parameters.define(`${name}.frequencies`, [stateSize], (index) => (2 * index) / stateSize);
  const impulse = define("impulse", [width, complex], 1 / Math.sqrt(width));
  const readOut = linear(parameters, `${name}.readOut`, complex, width, { activation: driven ? "identity" : "gelu" });
  const normalise = normalisation(parameters, `${name}.norm`, width);
  const ofInput = driven && {
    drive: define("drive", [width, complex], 1 / Math.sqrt(width)),
    skip: define("skip", [width], 1),
    scale: linear(parameters, `${name}.scale`, width, stateSize, {
      activation: "softplus",
      bias: constant(inverseSoftplus(1)),
    }),
  };

  return {
    initial: (batch) => ({ states: tf.zeros([batch, complex]), rates: tf.zeros([batch, complex]) }),
    impulses: (embedding) => dense(embedding, impulse, null),
    rates(leading, input) {
      const eigenvalues = tf.concat([tf.neg(tf.exp(logDecays)), frequencies]);
      if (!ofInput || !input) return tf.mul(tf.ones([...leading, 1]), eigenvalues);
      const scale = ofInput.scale(input);
      return tf.mul(tf.concat([scale, scale], -1), eigenvalues);
    },
    drives: (input) => (ofInput && input ? dense(input, ofInput.drive, null) : undefined),
    output: (states, input) =>
      ofInput && input ? normalise(skipGelu(readOut(states), input, ofInput.skip), input) : normalise(readOut(states)),
  };
}
