import type { ObjectiveName } from "@aftershock/process";
import { z } from "zod";

export const SCORE_WEIGHTS = ["distance", "product", "root"] as const;
export type ScoreWeight = (typeof SCORE_WEIGHTS)[number];

/** The fields that a model which can be fitted by score matching spreads into its own options. */
export const scoreMatchingOptions = {
  scoreWeight: z
    .enum(SCORE_WEIGHTS)
    .default("distance")
    .describe(
      "For wsm: the distance to the nearer end of a time's interval, the product of both distances, or its root.",
    ),
  markWeight: z
    .number()
    .min(0.01)
    .max(10_000)
    .default(10)
    .describe("For wsm, sm and dsm: the weight of the marks' cross-entropy beside the time term."),
  noise: z
    .number()
    .min(1e-4)
    .max(10)
    .default(0.1)
    .describe("For dsm: the standard deviation of the noise that is added to each time, in mean gaps."),
  noiseSamples: z.number().int().min(1).max(100).default(4).describe("For dsm: the noisy copies of each time."),
};

export type ScoreMatchingOptions = z.output<z.ZodObject<typeof scoreMatchingOptions>>;

/** What a score-matching loss needs besides the data. */
export interface ScoreSettings extends Omit<ScoreMatchingOptions, "markWeight"> {
  objective: ObjectiveName;
  meanGap: number;
  /** For the noise of dsm, which a solver must see unchanged at every step. */
  seed: number;
}
