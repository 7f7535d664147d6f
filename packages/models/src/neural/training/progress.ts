import { InputError } from "@aftershock/base";
import type { ModelState } from "@aftershock/process";
import { Adam, gradients, type Tensor, tf, type Variable } from "@aftershock/tensor";
import { z } from "zod";
import { type Parameters, storeTensor } from "./parameters";

const CLIP_NORM = 1;
/**
 * Adam's decay of the second moment. With the usual 0.999, steps overshoot as a fit sharpens and its gradients grow.
 */
const BETA2 = 0.95;
const STEPS_BETWEEN_AVERAGES = 4;
/** The running average mostly weighs the last tenth of the steps so far, however many those are. */
const AVERAGE_RECENCY = 9;

const counters = z.object({ steps: z.int(), epoch: z.int(), bestEpoch: z.int(), bestScore: z.number().nullable() });

/**
 * All that training has to remember: the optimiser, a running average of the weights, and the best average so far.
 * The average (Shamir and Zhang's polynomial decay) is what is validated and kept, since it lacks the noise of single
 * steps, which is large when training stops early, at a high learning rate.
 */
export class Progress {
  /** The last finished epoch. */
  epoch = 0;
  bestEpoch = 0;
  /** Null until some weights have been kept. */
  bestScore: number | null = null;
  private steps = 0;
  private readonly optimizer: Adam;
  private readonly average: Variable;
  private readonly best: Variable;

  constructor(
    private readonly parameters: Parameters,
    weightDecay: number,
  ) {
    this.optimizer = new Adam(parameters.variables, { clipNorm: CLIP_NORM, weightDecay, beta2: BETA2 });
    [this.average, this.best] = [0, 1].map(() => tf.tidy(() => tf.variable(parameters.flatten(), false)));
  }

  /** One step down `loss`. Returns its value, which is not finite if the step had to be skipped. The caller disposes it. */
  step(loss: () => Tensor, learningRate: number, isLastOfEpoch: boolean): Tensor {
    const { variables } = this.parameters;
    return tf.tidy(() => {
      const { value, grads } = gradients(loss, variables);
      const norm = this.optimizer.step(grads, learningRate);
      this.steps++;
      if (isLastOfEpoch || this.steps % STEPS_BETWEEN_AVERAGES === 0) this.updateAverage();
      return tf.add(value, tf.mul(norm, 0));
    });
  }

  /** Runs `action` with the parameters set to their average. */
  async withAverage<Result>(action: () => Result | Promise<Result>): Promise<Result> {
    const latest = this.parameters.flatten();
    this.parameters.assign(this.average);
    try {
      return await action();
    } finally {
      this.parameters.assign(latest);
      latest.dispose();
    }
  }

  keepAsBest(score: number): void {
    this.best.assign(this.average);
    this.bestEpoch = this.epoch;
    this.bestScore = score;
  }

  /** Sets the parameters to the best weights kept. */
  finish(): void {
    this.parameters.assign(this.best);
  }

  save(): ModelState {
    const { first, second } = this.optimizer.save();
    const { steps, epoch, bestEpoch, bestScore } = this;
    return {
      arrays: {
        ...this.parameters.save(),
        "training.first": { shape: [first.length], values: first },
        "training.second": { shape: [second.length], values: second },
        "training.average": storeTensor(this.average),
        "training.best": storeTensor(this.best),
      },
      facts: { steps, epoch, bestEpoch, bestScore },
    };
  }

  /** The parameters themselves must have been built from the same checkpoint. */
  restore({ arrays, facts }: ModelState): void {
    const stored = ["first", "second", "average", "best"].map((name) => arrays[`training.${name}`]?.values);
    const { data } = counters.safeParse(facts);
    if (!data || stored.some((values) => values?.length !== this.best.size)) {
      throw new InputError("The checkpoint does not belong to this fit. Start the fit again from the beginning.");
    }
    const [first, second, average, best] = stored.map((values) => Float32Array.from(values));
    Object.assign(this, data);
    this.optimizer.restore({ steps: data.steps, first, second });
    tf.tidy(() => {
      this.average.assign(tf.tensor1d(average));
      this.best.assign(tf.tensor1d(best));
    });
  }

  dispose(): void {
    this.optimizer.dispose();
    tf.dispose([this.average, this.best]);
  }

  private updateAverage(): void {
    const updates = Math.ceil(this.steps / STEPS_BETWEEN_AVERAGES);
    const share = (AVERAGE_RECENCY + 1) / (AVERAGE_RECENCY + updates);
    this.average.assign(tf.add(this.average, tf.mul(tf.sub(this.parameters.flatten(), this.average), share)));
  }
}
