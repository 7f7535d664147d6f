import { InputError, pacer, Random } from "@aftershock/base";
import type { FitContext, ModelState } from "@aftershock/process";
import type { Tensor } from "@aftershock/tensor";
import type { TrainerOptions } from "../options";
import type { Parameters } from "./parameters";
import { Progress } from "./progress";

/** Anything that is learned by gradient steps. */
export interface TrainingTask {
  /** Built from the checkpoint's arrays when resuming, and from the initial state's for a warm start. */
  parameters: Parameters;
  /** The scalar losses of one epoch, each called once, in order. All their randomness must come from `random`. */
  steps(random: Random): (() => Tensor)[];
  /** Added to the reported loss, as when a change of units does not affect the gradient. */
  lossOffset?: number;
  /** A held-out score of the parameters as they stand; higher is better. Long work should await `pause` often. */
  validate?(pause: () => Promise<void>): number | Promise<number>;
}

export type TrainingContext = Pick<FitContext<unknown>, "seed" | "initial" | "resume" | "signal" | "onEpoch" | "warn">;

const WARM_UP_SHARE = 0.02;
/** An epoch counts as diverged if more than this share of its steps have gradients that are not finite. */
const TOLERATED_SKIPS = 0.25;
/** Reading a loss waits for the back end, which could otherwise work while the next batch is put together. */
const STEPS_BETWEEN_READS = 32;

/**
 * Adam with clipping, a linear warm-up and cosine decay. It leaves the parameters at the best epoch by validation (the
 * last one, with no validation) and returns them. If training diverges it says why: in a warning when an earlier
 * epoch can be kept, and in an `InputError` otherwise.
 */
export async function train(
  task: TrainingTask,
  options: TrainerOptions,
  context: TrainingContext,
): Promise<ModelState> {
  const pause = pacer(context.signal);
  const progress = new Progress(task.parameters, options.weightDecay);
  const validate = async () => (task.validate ? await progress.withAverage(() => task.validate?.(pause)) : undefined);
  try {
    if (context.resume) progress.restore(context.resume);
    else if (context.initial) keepIfBest(progress, await validate());

    while (progress.epoch < options.epochs && progress.epoch - progress.bestEpoch < options.patience) {
      const loss = await runEpoch(task.steps(new Random(context.seed, progress.epoch + 1)), progress, options, pause);
      progress.epoch++;
      if (!Number.isFinite(loss)) {
        const reason = `Training diverged in epoch ${progress.epoch}: the loss or its gradient was not a finite number`;
        const advice = `Try a learningRate below ${options.learningRate}.`;
        if (progress.bestScore === null) throw new InputError(`${reason}. ${advice}`);
        context.warn(`${reason}, so the weights of epoch ${progress.bestEpoch} are kept. ${advice}`);
        break;
      }
      const score = await validate();
      keepIfBest(progress, score);
      const report = { epoch: progress.epoch, epochs: options.epochs, loss: loss + (task.lossOffset ?? 0) };
      const validationLogLikelihood = Number.isFinite(score) ? score : undefined;
      await context.onEpoch({ ...report, validationLogLikelihood }, () => progress.save());
      context.signal?.throwIfAborted();
    }
    if (progress.bestScore === null) {
      throw new InputError(
        "The validation score was not a finite number after any epoch. " +
          "Look for extreme gaps in the validation data, or try another model or objective.",
      );
    }
    progress.finish();
    return { arrays: task.parameters.save(), facts: { epochs: progress.epoch, bestEpoch: progress.bestEpoch } };
  } finally {
    progress.dispose();
  }
}

/** The share of the full learning rate, when the share `done` of all the steps has been taken. */
export function scheduledRate(done: number): number {
  if (done < WARM_UP_SHARE) return done / WARM_UP_SHARE;
  return (1 + Math.cos((Math.PI * (done - WARM_UP_SHARE)) / (1 - WARM_UP_SHARE))) / 2;
}

/** The mean loss, or NaN if too many steps had to be skipped. */
async function runEpoch(
  losses: (() => Tensor)[],
  progress: Progress,
  { epochs, learningRate }: TrainerOptions,
  pause: () => Promise<void>,
): Promise<number> {
  let total = 0;
  let skipped = 0;
  const unread: Tensor[] = [];
  try {
    for (const [index, loss] of losses.entries()) {
      await pause();
      const rate = learningRate * scheduledRate((progress.epoch + (index + 0.5) / losses.length) / epochs);
      const isLast = index === losses.length - 1;
      unread.push(progress.step(loss, rate, isLast));
      if (!isLast && unread.length < STEPS_BETWEEN_READS) continue;
      for (const tensor of unread.splice(0)) {
        const [value] = tensor.dataSync();
        tensor.dispose();
        if (Number.isFinite(value)) total += value;
        else skipped++;
      }
      if (skipped > TOLERATED_SKIPS * losses.length) return Number.NaN;
    }
  } finally {
    for (const tensor of unread) tensor.dispose();
  }
  return total / (losses.length - skipped);
}

/** With no validation every epoch replaces the one before. */
function keepIfBest(progress: Progress, score: number | undefined): void {
  if (score === undefined) progress.keepAsBest(0);
  else if (Number.isFinite(score) && score > (progress.bestScore ?? Number.NEGATIVE_INFINITY))
    progress.keepAsBest(score);
}
