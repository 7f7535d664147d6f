import {
  countEvents,
  type DataSplits,
  describeIrregularities,
  describeSpreading,
  detectEnds,
  type EventData,
  type EventLog,
  formatTime,
  observedPieces,
  proposeEnds,
  splitData,
} from "@aftershock/events";
import type { DataTraits } from "@aftershock/process";
import { baselineModel, findModel, markShares, scoredEvents } from "@aftershock/process";
import { chooseRemainingTime, prepareCases } from "../cases/fit-ends";
import { compareScores } from "../evaluation/compare";
import { checkEvaluateRequest, type EvaluateRequest, evaluateAligned } from "../evaluation/evaluate";
import { checkEndsRequest, type EndsRequest, type FitRequest, resolveFitRequest } from "./fit-request";
import type { FittedModel } from "./fitted-model";
import { joinSplits, refit } from "./refit";
import type { Candidate, FitSummary } from "./results";
import { type PreparedSplits, prepareSplits, type TrainingHooks, train } from "./train";

export interface FitJobRequest extends FitRequest, EndsRequest, Pick<EvaluateRequest, "rareThreshold" | "waitCut"> {
  /** Percentages for training, validation and test. By default a folder's own parts, or else "70/15/15". */
  split?: string;
  /** After the scores are taken, fit the model again to all the data, held-out parts included. */
  refit?: boolean;
}

export interface FitHooks extends TrainingHooks {
  onPhase?(phase: "training" | "evaluating"): void;
}

export interface FitResult {
  model: FittedModel;
  summary: FitSummary;
}

const HELD_OUT = ["validation", "test"] as const;

/**
 * The whole job, as the command line and the workers run it: split the data, spread ties, fit, and score the model
 * and a Poisson baseline on the held-out parts. The split does not depend on the seed, so that runs can be compared.
 */
export async function fit(
  data: EventLog | EventData | DataSplits,
  request: FitJobRequest = {},
  hooks: FitHooks = {},
): Promise<FitResult> {
  const started = performance.now();
  const parts = "train" in data ? data : splitData("log" in data ? data : { log: data }, request.split);
  const resolved = resolveFitRequest(request, traitsOf(parts.train));
  checkEvaluateRequest(request);
  checkEndsRequest(request, parts.train);

  const warnings = new Set<string>();
  const onWarning = (message: string, topic?: "ties"): void => {
    if (!warnings.has(message)) hooks.onWarning?.(message, topic);
    warnings.add(message);
  };
  const prepared = prepareSplits(parts);
  const spreading = describeSpreading(parts.train, prepared.resolution);
  if (spreading) onWarning(`In the training part, ${spreading[0].toLowerCase()}${spreading.slice(1)}`, "ties");
  const all = joinSplits(parts);
  for (const warning of describeIrregularities(all, prepared.resolution)) onWarning(warning);
  for (const warning of dataWarnings(parts, prepared, request.refit)) onWarning(warning);
  const isAsked = request.ends || Boolean(request.closingMarks?.length);
  const looks = !isAsked && (request.detectEnds || findModel(resolved.model).selectsModels);
  const evidence = looks ? detectEnds(all) : undefined;
  const cases = isAsked || (evidence && request.detectEnds) ? prepareCases(prepared, request.closingMarks) : undefined;
  for (const warning of cases?.warnings ?? []) onWarning(warning);
  if (evidence && !cases) onWarning(proposeEnds(evidence));
  const { training = prepared, scoring = prepared } = cases ?? {};

  hooks.onPhase?.("training");
  const trained = await train(training, resolved, { ...hooks, onWarning });
  let { model } = trained;
  try {
    hooks.onPhase?.("evaluating");
    const scores = await scoreHeldOut(model, { training, scoring }, request, { signal: hooks.signal, onWarning });
    if (model.ends) {
      const remainingTimeFrom = await chooseRemainingTime(model, model.ends, scoring.validation, hooks.signal);
      model = { ...model, ends: { ...model.ends, remainingTimeFrom } };
    }
    if (request.refit) {
      hooks.onPhase?.("training");
      model = await refit(model, all, { ...hooks, onWarning }, request.closingMarks);
      trained.model.process.dispose();
    }
    if (request.split !== undefined) model = { ...model, split: { shares: request.split, events: countEvents(all) } };
    const count = (log?: EventLog): number => (log ? scoredEvents(observedPieces(log)).count : 0);
    const { parameters } = model.process;
    const candidates = model.state.facts?.candidates as Candidate[] | undefined;
    const summary: FitSummary = {
      ...resolved,
      backend: await backendOf(model),
      productVersion: model.productVersion,
      seconds: (performance.now() - started) / 1000,
      epochs: trained.epochs,
      clock: model.clock,
      marks: model.marks,
      events: { train: count(training.train), validation: count(scoring.validation), test: count(scoring.test) },
      ...(model.trainedUntil !== undefined && { trainedUntil: formatTime(model.trainedUntil, model.clock) }),
      ...(request.refit && { refit: { events: count(all) } }),
      ...(cases && model.ends && { ends: { ...cases.summary, remainingTimeFrom: model.ends.remainingTimeFrom } }),
      ...(parameters && { parameters }),
      ...scores,
      ...(candidates && { candidates }),
      warnings: [...warnings],
    };
    return { model, summary };
  } catch (error) {
    model.process.dispose();
    throw error;
  }
}

export function traitsOf({ marks, clock, space, sequences, covariates }: EventLog): DataTraits {
  return {
    marks,
    clock,
    space,
    hasMagnitudes: sequences.some((sequence) => sequence.magnitudes),
    hasCovariates: covariates !== undefined,
    hasAttributes: sequences.some((sequence) => sequence.attributes),
  };
}

type Scores = Pick<FitSummary, "metrics" | "baseline" | "gain" | "diagnostics" | "scores">;

async function scoreHeldOut(
  model: FittedModel,
  { training, scoring: parts }: Record<"training" | "scoring", PreparedSplits>,
  request: EvaluateRequest,
  { signal, onWarning }: TrainingHooks,
): Promise<Scores> {
  const result: Scores = { metrics: {}, baseline: {}, gain: {}, diagnostics: {}, scores: {} };
  if (!HELD_OUT.some((part) => parts[part])) return result;
  const baselineRequest = resolveFitRequest({ model: baselineModel().name });
  // The gain over the baseline includes what covariates bring.
  const plain = { ...training.train, covariates: undefined };
  const { model: reference } = await train({ ...training, train: plain, validation: undefined }, baselineRequest, {
    signal,
  });
  for (const part of HELD_OUT) {
    const log = parts[part];
    if (!log) continue;
    const own = await evaluateAligned(model, log, request, { signal });
    const baseline = await evaluateAligned(reference, log, request, { signal });
    result.metrics[part] = own.metrics;
    result.baseline[part] = baseline.metrics;
    result.diagnostics[part] = own.diagnostics;
    if (model.hasLikelihood !== false) {
      result.gain[part] = compareScores(own.scores, baseline.scores);
      result.scores[part] = own.scores;
    }
    if (part === "test" || !parts.test) for (const warning of own.warnings) onWarning?.(warning);
  }
  if (result.gain.validation?.better === "second") {
    onWarning?.(
      "The model scores below a Poisson process on the validation data. Try a simpler model, or more epochs.",
    );
  }
  return result;
}

function dataWarnings(raw: DataSplits, prepared: PreparedSplits, refits = false): string[] {
  const warnings: string[] = [];
  for (const part of HELD_OUT) {
    if (raw[part] && !prepared[part]) warnings.push(`The ${part} part has no events to score.`);
  }
  const shares = markShares(raw.train);
  const unseen = raw.train.marks.filter((_, mark) => shares[mark] === 0);
  if (unseen.length > 0) {
    warnings.push(
      `No training event has ${unseen.length} of the marks (such as "${unseen[0]}"). ` +
        (refits
          ? "The scores suffer from that, and the refitted model does not."
          : "They keep a small chance. To learn them, pass --refit."),
    );
  }
  return warnings;
}

async function backendOf({ name }: FittedModel): Promise<string> {
  if (!findModel(name).neural) return "float64";
  const { loadBackend } = await import("@aftershock/tensor");
  return (await loadBackend()).name;
}
