import { InputError } from "@aftershock/base";
import { type EventLog, PART_NAMES, partsOf, splitData } from "@aftershock/events";
import type { QuestionContext } from "../steps";
import type { ScoringInput } from "./schema";

export interface ScoredPart {
  part: NonNullable<ScoringInput["part"]>;
  log: EventLog;
}

/** The events that `part` and `split` pick. Scoring a folder's training data is seldom meant, so it is no default. */
export async function scoredPart(context: QuestionContext<ScoringInput>): Promise<ScoredPart> {
  const { part: asked, split } = context.input;
  const data = await context.data();
  if (asked === "all" || (!asked && !split && !data.partition)) return { part: "all", log: data.log };
  const ownParts = split ? undefined : await context.ownSplits();
  const parts = ownParts ?? (data.partition && !split ? partsOf(data.log, data.partition) : splitData(data, split));
  const part = asked ?? PART_NAMES.findLast((name) => parts[name]) ?? "test";
  const log = parts[part];
  if (!log) throw new InputError(`The data have no ${part} part. They have: ${Object.keys(parts).join(", ")}.`);
  return { part, log };
}
