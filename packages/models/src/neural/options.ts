import { z } from "zod";

/** What the trainer needs to know, whatever it trains. */
export interface TrainerOptions {
  epochs: number;
  patience: number;
  learningRate: number;
  weightDecay: number;
}

/** How sequences are cut and grouped into steps. */
export interface BatchOptions {
  batchSize: number;
  minSteps: number;
  chunkLength: number;
  context: number;
}

export type TrainingOptions = TrainerOptions & BatchOptions;

/** A bounded whole-number option with a default. */
export function wholeNumber(min: number, max: number, fallback: number, description: string): z.ZodDefault<z.ZodInt> {
  return z.int().min(min).max(max).default(fallback).describe(description);
}

/** The options that every neural model has, with this model's own defaults where it gives them. */
export function trainingOptions(
  defaults: Partial<TrainingOptions> = {},
): Record<keyof TrainingOptions, z.ZodDefault<z.ZodNumber>> {
  const { epochs = 24, patience = 12, learningRate = 0.01, weightDecay = 0.01 } = defaults;
  const { batchSize = 32, minSteps = 32, chunkLength = 128, context = 32 } = defaults;
  return {
    epochs: wholeNumber(1, 100_000, epochs, "The most passes over the training data."),
    patience: wholeNumber(1, 100_000, patience, "Stop after this many epochs without a better validation score."),
    batchSize: wholeNumber(1, 4096, batchSize, "Sequences, or chunks of a long one, in each training step."),
    learningRate: z.number().min(1e-6).max(1).default(learningRate).describe("Adam's step size after the warm-up."),
    weightDecay: z.number().min(0).max(1).default(weightDecay).describe("How hard every weight is pulled towards 0."),
    minSteps: wholeNumber(1, 1024, minSteps, "On little data, batches shrink until an epoch has this many steps."),
    chunkLength: wholeNumber(8, 4096, chunkLength, "Longer sequences are trained on in chunks of this many events."),
    context: wholeNumber(0, 4096, context, "Earlier events that are read before each chunk, but not scored."),
  };
}

/** The option of models whose compensator has no closed form. */
export function integrationOptions(points = 3): { integrationPoints: z.ZodDefault<z.ZodInt> } {
  return {
    integrationPoints: wholeNumber(1, 256, points, "Points drawn in each gap to estimate the compensator in training."),
  };
}
