import type { z } from "zod";
import { wholeNumber } from "../options";
import type { AttentionSize } from "./attention-window";

/** The options of every model that attends to earlier events. */
export function attentionOptions(): Record<keyof AttentionSize, z.ZodDefault<z.ZodInt>> {
  return {
    width: wholeNumber(2, 512, 32, "The size of each event's representation."),
    layers: wholeNumber(1, 12, 2, "Attention layers."),
    heads: wholeNumber(1, 16, 2, "Attention heads in each layer."),
    window: wholeNumber(2, 1024, 32, "How many of the latest events each layer attends to."),
  };
}

/** The options of the models whose encoder is a transformer. */
export function transformerOptions(): ReturnType<typeof attentionOptions> & { feedForward: z.ZodDefault<z.ZodInt> } {
  const description = "Each layer's feed-forward network, as a multiple of the width. With 0, layers only attend.";
  return { ...attentionOptions(), feedForward: wholeNumber(0, 8, 2, description) };
}
