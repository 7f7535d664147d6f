import { z } from "zod";
import { iterationsOption } from "../fit-by-solver";

export const calendarHawkesOptions: z.ZodObject<{
  period: z.ZodDefault<z.ZodNumber>;
  iterations: typeof iterationsOption;
}> = z.strictObject({
  period: z
    .number()
    .min(0)
    .max(1e18)
    .default(0)
    .describe(
      "For times that are plain numbers, the length of their cycle; 0 looks for one. Dates follow their calendar.",
    ),
  iterations: iterationsOption,
});

export type CalendarHawkesOptions = z.output<typeof calendarHawkesOptions>;
