import { checkShape, isFusing } from "./fused-op";
import { isShared, runKernel } from "./native/runtime";
import { type Scalar, type Tensor, tf, type Variable } from "./tensorflow";

export interface AdamOptions {
  /** Gradients are scaled down together so that their joint norm is at most this. Default: no clipping. */
  clipNorm?: number;
  /** Decoupled, as in AdamW: each step shrinks weights by this times the learning rate. Default 0. */
  weightDecay?: number;
  beta1?: number;
  beta2?: number;
  epsilon?: number;
}

/** The moments of all the variables, end to end in their order. */
export interface AdamState {
  steps: number;
  first: Float32Array;
  second: Float32Array;
}

/** Adam with gradient clipping. A step is one kernel call on the native back end, and reads nothing back on a GPU. */
export class Adam {
  private readonly options: Required<AdamOptions>;
  private readonly first: Variable;
  private readonly second: Variable;
  private steps = 0;

  constructor(
    private readonly variables: Variable[],
    {
      clipNorm = Number.POSITIVE_INFINITY,
      weightDecay = 0,
      beta1 = 0.9,
      beta2 = 0.999,
      epsilon = 1e-8,
    }: AdamOptions = {},
  ) {
    this.options = { clipNorm, weightDecay, beta1, beta2, epsilon };
    const size = variables.reduce((sum, variable) => sum + variable.size, 0);
    [this.first, this.second] = [0, 1].map(() => tf.tidy(() => tf.variable(tf.zeros([size]), false)));
  }

  /**
   * Updates the variables, and returns the gradients' norm before clipping. If that is not finite, neither the
   * variables nor the moments change. `gradients` follow the variables' order; a missing one counts as zero.
   */
  step(gradients: (Tensor | null | undefined)[], learningRate: number): Scalar {
    const { clipNorm, weightDecay, beta1, beta2, epsilon } = this.options;
    this.steps++;
    const rate = learningRate / (1 - beta1 ** this.steps);
    const correction = 1 / (1 - beta2 ** this.steps);
    const shrink = 1 - learningRate * weightDecay;
    return tf.tidy(() => {
      const given = this.variables.map((variable, i) => gradients[i] ?? tf.zeros(variable.shape));
      for (const [i, { shape }] of given.entries()) checkShape("Adam: a gradient", shape, this.variables[i].shape);
      if (!isFusing()) return this.plainStep(given, rate, correction, shrink);
      const changed = [this.first, this.second, ...this.variables];
      // The kernel writes in place, so a variable must first stop sharing its memory with any clone.
      for (const variable of changed)
        if (isShared(variable)) variable.assign(tf.tensor(variable.dataSync(), variable.shape));
      const norm = tf.scalar(0);
      const numbers = [rate, correction, shrink, beta1, beta2, epsilon, clipNorm];
      runKernel("adam", { inputs: given, outputs: [norm, ...changed], numbers });
      return norm;
    });
  }

  save(): AdamState {
    const [first, second] = [this.first, this.second].map((moment) => Float32Array.from(moment.dataSync()));
    return { steps: this.steps, first, second };
  }

  restore({ steps, first, second }: AdamState): void {
    this.steps = steps;
    tf.tidy(() => {
      this.first.assign(tf.tensor1d(first));
      this.second.assign(tf.tensor1d(second));
    });
  }

  /** Frees the moments. The variables stay the caller's. */
  dispose(): void {
    tf.dispose([this.first, this.second]);
  }

  private plainStep(gradients: Tensor[], rate: number, correction: number, shrink: number): Scalar {
    const { clipNorm, beta1, beta2, epsilon } = this.options;
    const flatten = (tensors: Tensor[]): Tensor => tf.concat(tensors.map((tensor) => tf.reshape(tensor, [-1])));
    const raw = flatten(gradients);
    const norm: Scalar = tf.sqrt(tf.sum(tf.square(raw)));
    const finite = tf.less(norm, Number.POSITIVE_INFINITY);
    const gradient = tf.mul(raw, tf.minimum(1, tf.div(clipNorm, tf.add(norm, 1e-12))));
    const first = tf.add(tf.mul(this.first, beta1), tf.mul(gradient, 1 - beta1));
    const second = tf.add(tf.mul(this.second, beta2), tf.mul(tf.square(gradient), 1 - beta2));
    const weights = flatten(this.variables);
    const move = tf.div(tf.mul(first, rate), tf.add(tf.sqrt(tf.mul(second, correction)), epsilon));
    const moved = tf.where(finite, tf.sub(tf.mul(weights, shrink), move), weights);
    this.first.assign(tf.where(finite, first, this.first));
    this.second.assign(tf.where(finite, second, this.second));
    const parts = tf.split(
      moved,
      this.variables.map(({ size }) => size),
    );
    for (const [i, variable] of this.variables.entries()) variable.assign(tf.reshape(parts[i], variable.shape));
    return norm;
  }
}
