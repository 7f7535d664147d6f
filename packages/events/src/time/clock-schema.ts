import { z } from "zod";
import { type Clock, TIME_UNITS } from "../event-log";
import { zoneOffsets } from "./zones";

function isZone(zone: string): boolean {
  try {
    zoneOffsets(zone);
    return true;
  } catch {
    return false;
  }
}

/** A clock as model files and exported data hold it. */
export const clockSchema: z.ZodType<Clock> = z.union([
  z.object({ kind: z.literal("number") }),
  z.object({
    kind: z.literal("date"),
    unit: z.enum(TIME_UNITS),
    zone: z.string().max(100).refine(isZone, "Not a time zone").optional(),
    holidays: z.string().max(100).optional(),
  }),
]);
