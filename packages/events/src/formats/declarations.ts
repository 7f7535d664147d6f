import { z } from "zod";
import type { EventLog } from "../event-log";
import { LIMITS } from "../limits";
import { clockSchema } from "../time/clock-schema";

/** The key under which exported JSON and Parquet keep what their rows cannot say. */
export const DECLARATIONS_KEY = "aftershock";

const names = (most: number): z.ZodArray<z.ZodString> => z.array(z.string().max(LIMITS.nameLength)).max(most);

export const windowSchema = z.object({ start: z.number().optional(), end: z.number().optional() });

export const declarationsSchema = z.object({
  marks: names(LIMITS.marks),
  clock: clockSchema,
  space: z
    .union([
      z.object({ kind: z.literal("euclidean"), dimensions: z.literal([1, 2, 3]) }),
      z.object({ kind: z.literal("geographic"), dimensions: z.literal([2, 3]) }),
      z.object({ kind: z.literal("places"), dimensions: z.literal(1), places: names(LIMITS.places) }),
    ])
    .optional(),
  sequences: z.array(z.object({ id: z.string(), window: windowSchema.optional() })).optional(),
});

export type StoredDeclarations = z.infer<typeof declarationsSchema>;

export function declarationsOf({ marks, clock, space }: EventLog): StoredDeclarations {
  return { marks, clock, space };
}
