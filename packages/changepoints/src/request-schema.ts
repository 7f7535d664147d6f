// Safe to load in a browser: it names no detector.
import { z } from "zod";

/** In one timeline. */
export const MOST_CHANGES = 200;

export const changePointRequest = z.strictObject({
  method: z.string().max(64).default("auto").describe("The detector."),
  count: z.int().min(0).max(MOST_CHANGES).optional().describe("The number of changes. Left out, it is chosen."),
  falseAlarmRate: z
    .number()
    .min(1e-12)
    .max(0.5)
    .default(0.05)
    .describe("The chance of reporting any change in steady data, where the number is chosen."),
  sequences: z
    .enum(["auto", "separate", "joint"])
    .default("auto")
    .describe("Whether several sequences are searched one by one, or jointly as trials on one clock."),
  calendar: z
    .enum(["auto", "off"])
    .optional()
    .describe("Whether cycles and holidays are allowed for, so that they are no changes. Left out, they are."),
  minEvents: z.int().min(2).max(1e7).optional().describe("The fewest events in a segment. Left out, up to 10."),
  seed: z
    .int()
    .min(0)
    .max(2 ** 31 - 1)
    .default(0),
  options: z.record(z.string(), z.unknown()).default({}).describe("The detector's own options."),
});

export type ChangePointRequest = z.input<typeof changePointRequest>;
export type ResolvedChangePointRequest = z.output<typeof changePointRequest>;
