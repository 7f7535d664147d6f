import { listNames } from "@aftershock/base";
import {
  countBefore,
  describeIrregularities,
  describeTime,
  detectEnds,
  type EventLog,
  sliceEvents,
  UNMARKED,
} from "@aftershock/events";
import type { Model } from "@aftershock/process";
import { knownAt } from "../cases/standing";
import { aftershockWarnings } from "../magnitudes/main-shock";
import { magnitudeWarnings } from "../magnitudes/model-warnings";
import type { History } from "../prediction/histories";
import { startOf } from "./draw-batch";
import { findEndings } from "./endings";
import { logRecordedUntil } from "./observed";
import type { ForecastRequest } from "./results";

/** A model is stale if at least this share of the events before the origin came after its training ended. */
const STALE_SHARE = 0.2;

/** What stands between a fitted model and a good forecast from these histories. Nothing after `at` is looked at. */
export function forecastWarnings(
  model: Model,
  data: EventLog,
  histories: History[],
  { at = Infinity, horizon, fixedParameters }: ForecastRequest,
): string[] {
  const sequences = data.sequences.map((sequence) => sliceEvents(sequence, 0, countBefore(sequence.times, at, true)));
  const past = { ...data, sequences };
  const warnings = [
    trainingWarning(model, past, histories),
    unlearnedMarks(model, past),
    model.ends ? undefined : endingWarning(data, past, histories, Math.min(at, logRecordedUntil(data))),
  ];
  const adapts = model.process.futures !== undefined && !fixedParameters;
  return [
    ...warnings.filter((warning) => warning !== undefined),
    ...describeIrregularities(past),
    ...magnitudeWarnings(model, past),
    ...(adapts ? [] : aftershockWarnings(past, histories[0].from, horizon)),
  ];
}

/** What a reader must know to judge the intervals. */
export function forecastNotes(
  { process, markShares, covariates, attributes }: Model,
  histories: History[],
  { fixedParameters }: Pick<ForecastRequest, "fixedParameters">,
): string[] {
  // A process that was typed by hand has no training data, and nothing uncertain.
  if (!markShares) return [];
  if (process.futures && !fixedParameters) {
    const { history, elapsed } = startOf(histories[0]);
    if (histories.length === 1) return process.futures(history, elapsed, true).notes;
  }
  return [
    (process.drawsParameters || process.futures) && !fixedParameters
      ? "The intervals include the uncertainty of the fitted rates, and suppose that the model is right."
      : "The intervals leave out the uncertainty of the model's parameters, so they are too narrow if it learned from few events.",
    ...(covariates ? ["They take the covariates and their effects as known."] : []),
    ...(attributes
      ? ["A future event keeps the attributes of its case, and takes the others from a training event with its mark."]
      : []),
  ];
}

/** What a forecast of several sequences supposes of their ends. */
export function endNotes({ ends }: Model, { sequences }: EventLog): string[] {
  if (ends) {
    return [
      "Each sequence may end. Unless a time is given, one whose silence shows that it has ended is forecast from the end of the data.",
    ];
  }
  const unending = "The forecast assumes no end: every sequence goes on. If they can end, fit with --ends.";
  return sequences.length > 1 ? [unending] : [];
}

function trainingWarning({ trainedUntil, clock }: Model, past: EventLog, histories: History[]): string | undefined {
  // Sequences of plain numbers each have a clock of their own, on which the end of training means nothing.
  const sharesClock = clock.kind === past.clock.kind && (clock.kind === "date" || past.sequences.length === 1);
  if (trainedUntil === undefined || !sharesClock) return undefined;
  const until = describeTime(trainedUntil, past.clock);
  const early = histories.filter(({ from }) => from < trainedUntil).length;
  if (early > 0) {
    const origins = early === histories.length ? "the forecast's origin" : `the origin of ${early} of the forecasts`;
    return (
      `The model was trained on events up to ${until}, which is after ${origins}. If it learned from these data it ` +
      "has seen the outcome, so a good match proves nothing. For a fair test, use backtest."
    );
  }
  const events = past.sequences.reduce((total, { times }) => total + times.length, 0);
  const learned = past.sequences.reduce((total, { times }) => total + countBefore(times, trainedUntil, true), 0);
  if (!(events - learned >= STALE_SHARE * Math.max(events, 1))) return undefined;
  const missed = learned === 0 ? "any" : `the last ${Math.round(100 * (1 - learned / events))}%`;
  return (
    `The model was trained until ${until}, and has not learned from ${missed} of these events. ` +
    "It will miss any change since then. Fit it with --refit, or forecast with no model."
  );
}

function unlearnedMarks({ marks, markShares }: Model, past: EventLog): string | undefined {
  const unlearned = new Set(marks.filter((mark, index) => markShares?.[index] === 0 && mark !== UNMARKED));
  if (unlearned.size === 0) return undefined;
  const counts = past.marks.map(() => 0);
  for (const sequence of past.sequences) for (const mark of sequence.marks) counts[mark]++;
  const met = past.marks.filter((mark, index) => unlearned.has(mark) && counts[index] > 0);
  if (met.length === 0) return undefined;
  const events = past.marks.reduce((total, mark, index) => total + (unlearned.has(mark) ? counts[index] : 0), 0);
  return (
    `The model never learned ${met.length === 1 ? "the mark" : "the marks"} ${listNames(met)}: its training data had ` +
    `no such event, and the history holds ${events.toLocaleString("en-US")}. Their forecast is far too low. Fit with --refit.`
  );
}

function endingWarning(data: EventLog, past: EventLog, histories: History[], now: number): string | undefined {
  const endings = past.clock.kind === "date" && findEndings(past.sequences, past.marks.length, now);
  const unaware =
    "The sequences in these data come to an end, which the model does not know: each one's own forecast assumes no " +
    "end, and is too high. Fit with --ends.";
  if (!endings) return detectEnds(knownAt(data, now)) && unaware;
  const chosen = new Set(histories.map(({ events }) => events.id));
  const ended = past.sequences.filter((sequence) => chosen.has(sequence.id) && endings.chanceAlive(sequence) < 0.5);
  const which = chosen.size === 1 ? "this one" : `${ended.length.toLocaleString("en-US")} of those that are forecast`;
  return ended.length > 0 ? `${unaware} To judge by their silence, ${which} ended already.` : unaware;
}
