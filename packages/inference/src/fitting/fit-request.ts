import { checkSeed, checkWholeNumber, InputError, listNames, parseOptions, quoted } from "@aftershock/base";
import type { DataTraits, ModelDefinition, ObjectiveName } from "@aftershock/process";
import { findModel, modelRegistry, objectiveRegistry, objectivesOf } from "@aftershock/process";

/** The name of the automatic choice, which is fitted unless a request names another model. */
export const DEFAULT_MODEL = "auto";

/** What to fit. It is plain JSON, and every part has a default. */
export interface FitRequest {
  model?: string;
  objective?: string;
  options?: Record<string, unknown>;
  seed?: number;
}

const MOST_CLOSING_MARKS = 100;

/** Whether a fit takes sequences for cases that end. */
export interface EndsRequest {
  /** Learn the chance that a sequence ends after each event. Those still open when the data stop are censored. */
  ends?: boolean;
  /** The only marks after which a case can end. They imply `ends`. By default they are found from the data. */
  closingMarks?: string[];
  /** Fit with ends if the sequences plainly end, and otherwise without. */
  detectEnds?: boolean;
}

/** Throws an `InputError` for closing marks that contradict the request, or that the data lack. */
export function checkEndsRequest({ ends, closingMarks = [] }: EndsRequest, data?: Pick<DataTraits, "marks">): void {
  if (ends === false && closingMarks.length > 0) throw new InputError("Closing marks are for a fit with ends.");
  checkWholeNumber("The number of closing marks", closingMarks.length, 0, MOST_CLOSING_MARKS);
  const unknown = data && closingMarks.find((mark) => !data.marks.includes(mark));
  if (!data || unknown === undefined) return;
  throw new InputError(
    `The closing mark ${quoted(unknown)} is not among the data's marks, which are ${listNames(data.marks)}.`,
  );
}

/** A request that has been checked, with its defaults filled in. Storing it is enough to repeat the fit. */
export interface ResolvedFitRequest {
  model: string;
  objective: ObjectiveName;
  options: Record<string, unknown>;
  seed: number;
}

/** Marks are held in dense tables, one column each, and some models hold a table of every pair. */
export const MOST_MARKS = 5000;

/**
 * Checks a request, against the data too if their traits are given, without reading events or loading a back end.
 * Throws an `InputError` that names what would work.
 */
export function resolveFitRequest(request: FitRequest, data?: DataTraits): ResolvedFitRequest {
  const definition = findModel(request.model ?? DEFAULT_MODEL);
  const objective = resolveObjective(definition, request.objective ?? definition.objectives[0]);
  const options = parseOptions(definition.options, request.options, definition.name);
  const seed = request.seed ?? 0;
  checkSeed(seed);
  if (data) checkData(definition, data);
  const refusal = definition.refuse?.(options, objective, data);
  if (refusal) throw new InputError(refusal);
  return { model: definition.name, objective, options, seed };
}

function resolveObjective(definition: ModelDefinition, wanted: string): ObjectiveName {
  const { name: objective } = objectiveRegistry.find(wanted);
  const objectives = objectivesOf(definition);
  if (objectives.includes(objective)) return objective;
  const others = namesOf((model) => objectivesOf(model).includes(objective)) || "none";
  throw new InputError(
    `${definition.name} cannot be trained by ${objective}, only by ${objectives.join(", ")}. Models that take ${objective}: ${others}.`,
  );
}

function checkData({ name, needs }: ModelDefinition, { marks, space }: DataTraits): void {
  if (needs?.positions && !space) {
    const others = namesOf((model) => !model.needs?.positions);
    throw new InputError(
      `${name} needs positions, and the data have none. Name the x and y columns, or use one of ${others}.`,
    );
  }
  if (marks.length > MOST_MARKS) {
    throw new InputError(
      `The data have ${marks.length} distinct marks, and a model takes at most ${MOST_MARKS}. ` +
        "Check that the mark column holds kinds of event and not identifiers, or merge the rare marks.",
    );
  }
}

function namesOf(wanted: (model: ModelDefinition) => boolean): string {
  return modelRegistry
    .all()
    .filter(wanted)
    .map((model) => model.name)
    .join(", ");
}
