import { type Tensor, tf } from "@aftershock/tensor";
import { pickRows } from "../../neural/heads/query-slices";
import { type Layer, linear } from "../../neural/layers";
import type { NetworkContext } from "../../neural/network";
import { constant, normal, uniform, zeros } from "../../neural/training/parameters";
import { type Anchors, anchorsOf, type Mixing, pullTowardsAnchors } from "./anchors";
import type { Coding } from "./coding";
import type { DiffusionState } from "./encoder";
import type { DstppOptions } from "./options";

/** What the denoiser is told of each point's history. */
export interface Condition {
  time: Tensor;
  space: Tensor;
  anchors?: Anchors;
}

interface Level extends Mixing {
  /** The sinusoidal embedding of the step. */
  embedding: Tensor;
  /** The true velocity vanishes with the noise, so the network's is faded out. */
  fade: Tensor;
}

export interface Denoised {
  /** [points, size] */
  velocity: Tensor;
  /** The co-attention: how much of the time's and of the position's prediction comes from its own branch. [points, 2] */
  ownShares: Tensor;
  /** For discrete places: given the noisy wait, but not the noisy code. [points, places] */
  placeLogits?: Tensor;
}

const STEP_FREQUENCIES = [0.25, 0.5, 1, 2];
const STEP_FEATURES = 2 + 2 * STEP_FREQUENCIES.length;
const WAVES = 16;
/** The angle below which the network's own velocity fades. */
const FADING = 0.01;

/** The co-attention denoising network: a branch for the wait, one for the position, and learned weights between them. */
export class Denoiser {
  readonly size: number;
  private readonly anchors: number;
  private readonly time: Branch;
  private readonly space: Branch;
  private readonly attention?: Layer;

  constructor(
    context: NetworkContext<DstppOptions>,
    private readonly coding: Coding,
  ) {
    const { width, anchors, independent } = context.spec.options;
    const dimensions = coding.size - 1;
    this.size = coding.size;
    this.anchors = coding.codes ? 0 : anchors;
    const outputs = coding.codes?.[0].length ?? dimensions + (anchors > 0 ? anchors + 1 : 0);
    this.time = new Branch(context, "denoiser.time", 1, 1);
    this.space = new Branch(context, "denoiser.space", dimensions, outputs);
    if (independent) return;
    this.attention = linear(context.parameters, "denoiser.attention", 2 * width, 2, {
      activation: "sigmoid",
      bias: constant(0.5),
    });
  }

  /** For points whose histories are these rows of the state. */
  condition(state: DiffusionState, rows: Int32Array): Condition {
    const joint = pickRows(state.joint, rows);
    return {
      time: this.time.ofHistory(tf.concat([pickRows(state.time, rows), joint], 1)),
      space: this.space.ofHistory(tf.concat([pickRows(state.space, rows), joint], 1)),
      anchors: this.anchors > 0 ? anchorsOf(state.recent, rows, this.anchors) : undefined,
    };
  }

  /** `points` is [points, size], and `angles` holds one noise level for each or one for all. */
  denoise(points: Tensor, angles: ArrayLike<number>, condition: Condition): Denoised {
    const level = levelOf(angles);
    const [waits, positions] = tf.split(points, [1, this.size - 1], 1);
    const timeGiven = tf.add(condition.time, this.time.ofStep(level.embedding));
    const spaceGiven = tf.add(condition.space, this.space.ofStep(level.embedding));
    // A softmax over two branches is a sigmoid.
    const ownShares = this.attention?.(tf.concat([timeGiven, spaceGiven], 1)) ?? tf.ones([points.shape[0], 2]);
    const [timeShare, spaceShare] = tf.split(ownShares, 2, 1);
    const attend = (own: Tensor, other: Tensor, share: Tensor): Tensor =>
      this.attention ? tf.add(other, tf.mul(tf.sub(own, other), share)) : own;

    const ofTime = this.time.read(waits, timeGiven);
    const ofSpace = this.space.read(positions, spaceGiven);
    const inTime = tf.mul(this.time.output(attend(ofTime, ofSpace, timeShare)), level.fade);
    const { codes } = this.coding;
    const seen = codes ? this.space.read(tf.zeros(positions.shape), spaceGiven) : ofSpace;
    const output = this.space.output(attend(seen, ofTime, spaceShare));
    const inSpace = codes
      ? towardsCodes(output, positions, codes, level)
      : this.inSpace(output, positions, condition, level);
    return { velocity: tf.concat([inTime, inSpace], 1), ownShares, placeLogits: codes && output };
  }

  private inSpace(output: Tensor, positions: Tensor, { anchors }: Condition, level: Level): Tensor {
    if (!anchors) return tf.mul(output, level.fade);
    const [own, settings] = tf.split(output, [this.size - 1, -1], 1);
    return pullTowardsAnchors(tf.mul(own, level.fade), positions, settings, anchors, level);
  }
}

/** One side of the denoiser. Each layer reads the one before, the history and the step. */
class Branch {
  readonly ofHistory: Layer;
  readonly ofStep: Layer;
  readonly output: Layer;
  private readonly waves: Layer;
  private readonly layers: Layer[];

  constructor({ spec, parameters }: NetworkContext<DstppOptions>, name: string, inputs: number, outputs: number) {
    const { width, denoiserWidth, denoiserLayers } = spec.options;
    const hidden = (part: string, from: number): Layer =>
      linear(parameters, `${name}.${part}`, from, denoiserWidth, {
        activation: "silu",
        weight: normal(Math.sqrt(2 / from)),
      });
    this.ofHistory = linear(parameters, `${name}.history`, 2 * width, width);
    this.ofStep = linear(parameters, `${name}.step`, STEP_FEATURES, width);
    this.waves = linear(parameters, `${name}.waves`, inputs, WAVES, { weight: normal(2), bias: uniform(Math.PI) });
    this.layers = Array.from({ length: denoiserLayers }, (_, layer) =>
      hidden(`layers.${layer}`, width + (layer > 0 ? denoiserWidth : inputs + WAVES)),
    );
    const mixed = hidden("mixed", denoiserWidth);
    const output = linear(parameters, `${name}.output`, denoiserWidth, outputs, { weight: zeros });
    this.output = (x) => output(mixed(x));
  }

  read(values: Tensor, given: Tensor): Tensor {
    const [first, ...rest] = this.layers;
    const start = first(tf.concat([values, tf.sin(this.waves(values)), given], 1));
    return rest.reduce((x, layer) => layer(tf.concat([x, given], 1)), start);
  }
}

/** The velocity towards the mean code, by Bayes' rule from the places' logits. All codes have one length. */
function towardsCodes(logits: Tensor, positions: Tensor, codes: Float64Array[], { signal, noise }: Level): Tensor {
  const table = tf.stack(codes.map((axis) => tf.tensor1d(Float32Array.from(axis))));
  const evidence = tf.matMul(tf.mul(positions, tf.div(signal, tf.square(noise))), table);
  const mean = tf.matMul(tf.exp(tf.logSoftmax(tf.add(logits, evidence))), table, false, true);
  return tf.div(tf.sub(tf.mul(positions, signal), mean), noise);
}

function levelOf(angles: ArrayLike<number>): Level {
  const count = angles.length;
  const [signal, noise, fade] = [0, 1, 2].map(() => new Float32Array(count));
  const embedding = new Float32Array(count * STEP_FEATURES);
  for (let point = 0, cell = 0; point < count; point++) {
    const angle = angles[point];
    embedding[cell++] = signal[point] = Math.cos(angle);
    embedding[cell++] = noise[point] = Math.max(Math.sin(angle), 1e-6);
    fade[point] = angle / Math.sqrt(angle * angle + FADING * FADING);
    const step = Math.log(angle + FADING) + 2;
    for (const frequency of STEP_FREQUENCIES) {
      embedding[cell++] = Math.sin(frequency * step);
      embedding[cell++] = Math.cos(frequency * step);
    }
  }
  const column = (values: Float32Array): Tensor => tf.tensor2d(values, [count, 1]);
  return {
    signal: column(signal),
    noise: column(noise),
    fade: column(fade),
    embedding: tf.tensor2d(embedding, [count, STEP_FEATURES]),
  };
}
