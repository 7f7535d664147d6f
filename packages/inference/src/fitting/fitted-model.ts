import type { Resolution } from "@aftershock/events";
import type { Answer, Ends, Model, ModelSpec, ModelState, ObjectiveName } from "@aftershock/process";
import { findModel } from "@aftershock/process";
import { endingProcess } from "../cases/ending-process";
import { Course } from "../cases/stages/course";
import { inputsOf } from "./inputs";

/** What a model file says of its model, beside the state. */
export interface ModelHeader {
  /** The model's name in the registry. */
  name: string;
  objective: ObjectiveName;
  seed: number;
  /** The version that fitted it. */
  productVersion: string;
  spec: ModelSpec<Record<string, unknown>>;
  markShares: number[];
  resolution: Resolution;
  /** The end of the events that it learned from, on its clock. Files of release 0.1.0 do not say. */
  trainedUntil?: number;
  /** Set if it was refitted to all its data: hashes of a sample of their events. */
  seenEvents?: number[];
  /** Set if its fit was given a split: the percentages, and the number of events that they divided. */
  split?: { shares: string; events: number };
  /** Set if it was fitted with ends. */
  ends?: Ends;
}

/** A model that has been fitted or loaded. Call `process.dispose()` to free what it holds on a back end. */
export interface FittedModel extends Model, ModelHeader {
  readonly markShares: number[];
  readonly resolution: Resolution;
  readonly trainedUntil?: number;
  readonly seenEvents?: number[];
  readonly ends?: Ends;
  readonly state: ModelState;
  readonly answers: Answer[];
}

export async function restoreModel(header: ModelHeader, state: ModelState): Promise<FittedModel> {
  const definition = findModel(header.name);
  const answers = definition.answersOf?.(state) ?? definition.answers;
  const open = await definition.restore(header.spec, state);
  const { marks, clock, space, scaling } = header.spec;
  const { ends } = header;
  const process = ends
    ? endingProcess(open, new Course(ends.stages, clock), { marks, meanGap: scaling.meanGap })
    : open;
  const placesEvents = answers.includes("space");
  return {
    ...header,
    state,
    answers,
    ...(definition.hasLikelihood === false && { hasLikelihood: false }),
    process,
    marks,
    clock,
    space: placesEvents ? space : undefined,
    meanGap: scaling.meanGap,
    ...inputsOf(header.spec),
  };
}
