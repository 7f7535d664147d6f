import { InputError } from "@aftershock/base";
import { asDefinition } from "@aftershock/process";
import { z } from "zod";
import { type Detection, type Detector, defineParallelDetector, MOST_PARAMETRIC_EVENTS, type Search } from "./detector";

/** What a detector found. By default the intervals come from Poisson segments. */
export type Finding = Omit<Detection, "family"> & Partial<Pick<Detection, "family">>;

/** A detector that searches a timeline in one call. */
export interface DetectorInput<Schema extends z.ZodObject = z.ZodObject>
  extends Pick<Detector, "name" | "title" | "summary"> {
  options?: Schema;
  /** Its result is plain JSON. Each change leaves at least `quota.least` events in the segments on both sides. */
  detect(search: Search<z.output<Schema>>): Finding | Promise<Finding>;
}

/**
 * Describes a detector of change points, by one function `detect` or, where workers should share the search, by
 * `tasks`, `prepare` and `combine`. Times, intervals and the segments' behaviour are worked out for it.
 */
export function defineDetector<Schema extends z.ZodObject, Outcome>(
  input: DetectorInput<Schema> | Detector<Schema, Outcome>,
): Detector<Schema> {
  if ("prepare" in input) {
    const detector = defineParallelDetector(input);
    return {
      ...detector,
      combine: (outcomes, search) => checked(input.name, detector.combine(outcomes as Outcome[], search), search),
    };
  }
  const { name, title, summary, options, detect } = asDefinition("detector", input, ["detect"]);
  return defineParallelDetector<Schema, Finding>({
    name,
    title,
    summary,
    options: options ?? (z.strictObject({}) as z.ZodObject as Schema),
    mostEvents: () => MOST_PARAMETRIC_EVENTS,
    tasks: () => 1,
    prepare: async (search) => async () => detect(search),
    combine: ([finding], search) => checked(name, finding, search),
  });
}

/** With the changes in order of time. Throws an `InputError` for changes that would leave a segment too short to describe. */
function checked(name: string, finding: Finding, { timeline, quota }: Search<unknown>): Detection {
  const isChange = (change?: { index: number; gain: number }): boolean =>
    Number.isInteger(change?.index) && Number.isFinite(change?.gain);
  if (!Array.isArray(finding?.changes) || !finding.changes.every(isChange)) {
    throw new InputError(
      `The detector ${name} must return { changes }, a list in which each has a whole "index" and a finite "gain".`,
    );
  }
  const changes = finding.changes.toSorted((a, b) => a.index - b.index);
  const edges = [0, ...changes.map(({ index }) => index), timeline.size];
  const crowded = changes.find(({ index }, at) => Math.min(index - edges[at], edges[at + 2] - index) < quota.least);
  if (crowded) {
    throw new InputError(
      `The detector ${name} put a change at event ${crowded.index} of ${timeline.size}, which leaves a segment of fewer than ${quota.least} events.`,
    );
  }
  return { ...finding, family: finding.family ?? "poisson", changes };
}
