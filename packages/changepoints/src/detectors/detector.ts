import { asDefinition } from "@aftershock/process";
import type { z } from "zod";
import type { Quota } from "../searches/seeded-search";
import type { Change, ScoreCurve } from "../segment-model";
import type { Timeline } from "../timeline";

/** One timeline and what is asked of it. */
export interface Search<Options> {
  timeline: Timeline;
  quota: Quota;
  options: Options;
  seed: number;
  /** Awaited often. It gives the event loop a turn, and throws once the search is cancelled. */
  pace(): Promise<void>;
}

export interface Detection {
  changes: Change[];
  /** The segment model that the changes' intervals are taken from. */
  family: "poisson" | "hawkes";
  /** Left out, the curve is the likelihood ratio of moving each change between its neighbours. */
  curve?: ScoreCurve;
  /** The score that a change had to pass. */
  threshold?: number;
  /** The factor by which likelihood ratios vary more than the segment model expects. */
  dispersion?: number;
}

/** A detector, described once. Help, validation, web forms and the test matrix derive from this. */
export interface Detector<Schema extends z.ZodObject = z.ZodObject, Outcome = unknown> {
  name: string;
  title: string;
  summary: string;
  options: Schema;
  /** True of a detector that itself chooses between Poisson and Hawkes segments, and so needs no warning about bursts. */
  choosesFamily?: boolean;
  /** The most events in one timeline. */
  mostEvents(options: z.output<Schema>): number;
  /** The number of independent tasks, which are restarts or runs of windows. It never depends on the workers. */
  tasks(options: z.output<Schema>): number;
  /** Does what the tasks share, and returns the function that runs one. Outcomes are plain JSON. */
  prepare(search: Search<z.output<Schema>>): Promise<(task: number) => Promise<Outcome>>;
  /** Takes every task's outcome, in order. */
  combine(outcomes: Outcome[], search: Search<z.output<Schema>>): Detection;
}

/** Describes a detector whose work comes in tasks, and infers the types of its options and outcomes. */
export function defineParallelDetector<Schema extends z.ZodObject, Outcome>(
  detector: Detector<Schema, Outcome>,
): Detector<Schema, Outcome> {
  return asDefinition("detector", detector, ["mostEvents", "tasks", "prepare", "combine"]);
}

export const MOST_PARAMETRIC_EVENTS = 20_000_000;
/** The transformer reads a timeline in one batch, which has to fit in the back end's memory. */
export const MOST_NEURAL_EVENTS = 200_000;
