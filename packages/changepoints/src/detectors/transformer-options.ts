import { z } from "zod";

/** The options of the transformer that segments share. */
export const transformerOptions = {
  width: z.int().min(4).max(64).default(16).describe("The width of the shared transformer."),
  attentionWindow: z.int().min(1).max(256).default(16).describe("How many earlier events each event attends to."),
  learningRate: z.number().min(1e-5).max(1).default(0.03).describe("Adam's step size."),
};

export type TransformerOptions = z.output<z.ZodObject<typeof transformerOptions>>;
