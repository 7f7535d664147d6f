import { Random } from "@aftershock/base";
import { z } from "zod";
import { type CycleResult, randomChanges, trainAndPerturb } from "../searches/train-and-perturb";
import { defineParallelDetector, MOST_NEURAL_EVENTS } from "./detector";
import { memoryOption, underBestFamily } from "./parametric";
import { transformerOptions } from "./transformer-options";

export const dcpd = defineParallelDetector({
  name: "dcpd",
  title: "DCPD",
  summary: "A shared transformer with a head per segment, trained together with the places of the changes.",
  options: z.strictObject({
    ...transformerOptions,
    restarts: z.int().min(1).max(32).default(3).describe("Independent searches, of which the likeliest is kept."),
    warmStart: z.boolean().default(true).describe("Begin the first restart at auto's changes, and not at random."),
    epochs: z.int().min(1).max(5000).default(150).describe("The most epochs in a restart."),
    patience: z.int().min(1).max(5000).default(50).describe("Stop after this many epochs without a better fit."),
    perturbEpochs: z.int().min(1).max(1000).default(10).describe("Epochs spent on a random partition (p)."),
    repeats: z.int().min(1).max(1000).default(25).describe("Perturb once the changes stand for this many epochs (r)."),
    returns: z
      .int()
      .min(1)
      .max(1000)
      .default(20)
      .describe("Stop perturbing after this many returns to one answer (s)."),
    memory: memoryOption,
  }),
  mostEvents: () => MOST_NEURAL_EVENTS,
  tasks: ({ restarts }) => restarts,

  async prepare(search) {
    const { timeline, quota, options, seed, pace } = search;
    const { openTransformer } = await import("../neural/transformer");
    let parametric: number[] | undefined;
    const parametricChanges = (): number[] => {
      parametric ??= underBestFamily(search).changes.map(({ index }) => index);
      return parametric;
    };
    // The paper takes the number of changes as given. Its likelihood ratios have no null distribution to choose one by.
    const count = quota.count ?? parametricChanges().length;
    return async (restart): Promise<CycleResult> => {
      if (count === 0) return { changes: [], logLikelihood: 0 };
      const random = new Random(seed, restart);
      const isWarm = options.warmStart && restart === 0 && parametricChanges().length === count;
      const start = isWarm ? parametricChanges() : randomChanges(timeline.size, count, quota.least, random);
      // Every restart has the same first weights, so that their likelihoods compare.
      const transformer = await openTransformer(timeline, count + 1, options, seed);
      try {
        return await trainAndPerturb(transformer, start, { ...options, least: quota.least, random, pace });
      } finally {
        transformer.dispose();
      }
    };
  },

  combine(restarts) {
    const [best] = restarts.toSorted((a, b) => b.logLikelihood - a.logLikelihood);
    return { changes: best.changes, family: "hawkes" };
  },
});
