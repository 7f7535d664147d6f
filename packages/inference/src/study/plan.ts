import { checkSeed, checkWholeNumber, InputError, parseNameAndSettings } from "@aftershock/base";
import { parseSplit } from "@aftershock/events";
import { findModel } from "@aftershock/process";
import { checkEvaluateRequest } from "../evaluation/evaluate";
import { resolveFitRequest } from "../fitting/fit-request";
import { checkForecastScoring } from "../next-events/score-forecasts";
import type { CellRequest } from "./cell";
import { STUDY_METRICS } from "./metrics";
import type { StudyModel, StudyRequest } from "./results";

const DEFAULT_SEEDS = 5;
const MOST_MODELS = 30;
const MOST_FITS = 500;

export interface StudyPlan {
  models: Required<StudyModel>[];
  seeds: number[];
  /** The fits to one data set: every model with the first seed, and then with the next. */
  cells: CellRequest[];
}

/** Checks a request without reading events, and throws an `InputError` for one that no data could satisfy. */
export function planStudy(request: StudyRequest): StudyPlan {
  const { seeds: count = DEFAULT_SEEDS, seed: first = 0, split, rareThreshold, waitCut, events, horizon } = request;
  if (!request.models?.length) throw new InputError("Name the models of the study, as in --model hawkes --model hhp.");
  checkWholeNumber("The number of models", request.models.length, 1, MOST_MODELS);
  checkWholeNumber("The number of seeds", count, 1, MOST_FITS);
  checkWholeNumber("The number of models times that of seeds", count * request.models.length, 1, MOST_FITS);
  const seeds = Array.from({ length: count }, (_, index) => first + index);
  for (const seed of seeds) checkSeed(seed);
  if (split !== undefined) parseSplit(split);
  checkEvaluateRequest(request);
  checkForecastScoring(request);
  checkPublished(request);
  const models = settleModels(request);
  const shared = { split, ends: request.ends, rareThreshold, waitCut, events, horizon };
  const cells = seeds.flatMap((seed) => models.map(({ label: _, ...model }) => ({ ...model, ...shared, seed })));
  return { models, seeds, cells };
}

function settleModels({ models, options: shared = {} }: StudyRequest): Required<StudyModel>[] {
  const unused = new Set(Object.keys(shared));
  const settled = models.map((given) => {
    const entry = typeof given === "string" ? parseStudyModel(given) : given;
    const known = findModel(entry.model).options.shape;
    const inherited = Object.entries(shared).filter(([name]) => Object.hasOwn(known, name));
    for (const [name] of inherited) unused.delete(name);
    const options = { ...Object.fromEntries(inherited), ...entry.options };
    const { model, objective } = resolveFitRequest({ ...entry, options });
    return { model, label: entry.label || studyLabel(entry), objective, options };
  });
  for (const name of unused) throw new InputError(`None of the study's models has the option "${name}".`);
  const twice = settled.find(({ label }, index) => settled.findIndex((other) => other.label === label) < index);
  if (twice) throw new InputError(`"${twice.label}" is in the study twice. Give each model a label of its own.`);
  return settled;
}

/** A label ends at the first "=" that a model's name follows, so that it may hold colons and equals signs itself. */
function parseStudyModel(text: string): StudyModel {
  const startsWithOptions = /^\s*[\w-]+:\w+=/.test(text);
  const [, label, rest = text] = (!startsWithOptions && /^(.*?)=\s*([\w-]+(?::.*)?)$/s.exec(text.trim())) || [];
  const { name, settings } = parseNameAndSettings(rest);
  const { objective, ...options } = settings;
  return { model: name, label: label?.trim(), objective: objective?.toString(), options };
}

/** A model as it is typed, such as "hhp:ablation=latent". */
export function studyLabel({ model, objective, options }: StudyModel): string {
  const settings = Object.entries({ ...(objective && { objective }), ...options }).map(
    ([name, value]) => `${name}=${typeof value === "string" ? value : JSON.stringify(value)}`,
  );
  return settings.length > 0 ? `${model}:${settings.join(",")}` : model;
}

function checkPublished({ published = {} }: StudyRequest): void {
  const names = Object.values(published).flatMap((byLabel) => Object.values(byLabel).flatMap(Object.keys));
  const stranger = names.find((name) => !STUDY_METRICS.some((metric) => metric.name === name));
  if (stranger !== undefined) throw new InputError(`The published figures name "${stranger}", which is no metric.`);
}
