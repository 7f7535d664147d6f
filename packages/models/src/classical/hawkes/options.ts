import { type Clock, localShiftOf, UNIT_MILLISECONDS } from "@aftershock/events";
import type { DataTraits, ObjectiveName } from "@aftershock/process";
import type { RateFactor } from "@aftershock/process/covariates";
import { z } from "zod";
import { scoreMatchingOptions } from "../../score-matching";
import { iterationsOption } from "../fit-by-solver";
import { Cycle } from "./cycle";
import { KERNEL_NAMES } from "./kernel";
import { HawkesLayout } from "./layout";

export const hawkesOptions = z.strictObject({
  kernel: z.enum(KERNEL_NAMES).default("exponential").describe("How an event's effect fades with time."),
  components: z.int().min(2).max(8).default(3).describe("The number of terms in a sum of exponentials."),
  timescale: z
    .number()
    .min(0)
    .max(1e18)
    .default(0)
    .describe("Holds the kernel's time scale (1/decay, deviation, offset or width) at this value; 0 learns it."),
  baseline: z
    .enum(["constant", "daily", "weekly"])
    .default("constant")
    .describe("Whether the background rate follows the local time of day, or of week."),
  dayLength: z
    .number()
    .min(0)
    .max(1e18)
    .default(0)
    .describe("The length of a day where times are plain numbers, such as 24 for hours. Dates need none."),
  knots: z
    .int()
    .min(0)
    .max(168)
    .default(0)
    .describe("The points in each cycle at which the baseline is free; 0 gives 24 a day, or 56 a week."),
  l1: z
    .number()
    .min(0)
    .max(1e9)
    .default(0)
    .describe("A penalty, in nats per unit of branching ratio, that sets weak links between marks to exactly 0."),
  lowRank: z
    .number()
    .min(0)
    .max(1e9)
    .default(0)
    .describe(
      "A penalty, in nats per unit of the branching matrix's nuclear norm, for marks that act in groups (ADM4).",
    ),
  sparse: z
    .boolean()
    .default(true)
    .describe(
      "For mle with no l1 or lowRank: drops the links between marks that chance explains, as far as validation favours it.",
    ),
  multiplied: z
    .enum(["auto", "background", "all"])
    .default("auto")
    .describe("What covariates multiply: the background rate, all of the rate, or whichever fits clearly better."),
  iterations: iterationsOption,
  ...scoreMatchingOptions,
});

export type HawkesOptions = z.output<typeof hawkesOptions>;

/** A factor of covariates, and what it multiplies. */
export interface Drive {
  factor: RateFactor;
  multiplied: "background" | "all";
}

/** Each step of the solver decomposes the branching matrix. */
const MOST_LOW_RANK_MARKS = 200;
const MOST_BRANCHING_RATIOS = 1_000_000;

export function hawkesLayout(options: HawkesOptions, { marks, clock }: DataTraits, drive?: Drive): HawkesLayout {
  const factorOn = (part: Drive["multiplied"]) => (drive?.multiplied === part ? drive.factor : undefined);
  const cycle = cycleOf(options, clock).withFactor(factorOn("background"));
  return new HawkesLayout(options.kernel, marks.length, componentsOf(options), cycle, factorOn("all"));
}

export function refuseHawkes(options: HawkesOptions, objective: ObjectiveName, data?: DataTraits): string | undefined {
  const { kernel, baseline, timescale, dayLength } = options;
  if (data && componentsOf(options) * data.marks.length ** 2 > MOST_BRANCHING_RATIOS) {
    return `${data.marks.length} marks would give hawkes over a million branching ratios. Merge rare marks, or use hhp.`;
  }
  if (options.lowRank > 0 && data && data.marks.length > MOST_LOW_RANK_MARKS) {
    return `lowRank takes at most ${MOST_LOW_RANK_MARKS} marks, and these data have ${data.marks.length}. Use l1 alone.`;
  }
  if (baseline !== "constant" && dayLength === 0 && data?.clock.kind === "number") {
    return `A ${baseline} baseline needs dates, but these times are plain numbers. Set dayLength, such as 24 for hours.`;
  }
  if (kernel === "sum-of-exponentials" && timescale > 0) {
    return "A sum of exponentials learns a time scale for each term. Leave timescale at 0, or use one exponential.";
  }
  if (objective !== "mle" && data?.hasCovariates) {
    return `${objective} needs a smooth intensity, and covariates make it jump. Use mle.`;
  }
  if (objective !== "mle" && baseline !== "constant") {
    return `${objective} needs a smooth intensity, and a ${baseline} baseline has corners. Use mle, or a constant baseline.`;
  }
  if (objective !== "mle" && kernel === "half-sine" && timescale === 0) {
    return `${objective} cannot learn where a half-sine kernel ends. Give its width as timescale, or use mle.`;
  }
  return undefined;
}

function componentsOf({ kernel, components }: HawkesOptions): number {
  return kernel === "sum-of-exponentials" ? components : 1;
}

function cycleOf({ baseline, dayLength, knots }: HawkesOptions, clock: Clock): Cycle {
  if (baseline === "constant") return new Cycle();
  const day = clock.kind === "date" ? UNIT_MILLISECONDS.day / UNIT_MILLISECONDS[clock.unit] : dayLength;
  if (baseline === "daily") return new Cycle(knots || 24, day, 0, localShiftOf(clock));
  // Weeks start on Monday, and the first Monday of 1970 was four days after the Unix epoch.
  return new Cycle(knots || 56, 7 * day, clock.kind === "date" ? 4 * day : 0, localShiftOf(clock));
}
