import { checkNumber, InputError } from "@aftershock/base";
import {
  closeUnobserved,
  countBefore,
  describeTime,
  type EventLog,
  type EventSequence,
  sliceEvents,
} from "@aftershock/events";
import type { Model } from "@aftershock/process";
import { checkTimeUnit, prepareLog } from "@aftershock/process";
import { describeAssumptions, describeHindsight, readableAt } from "../covariates/ahead";
import { logRecordedUntil } from "../forecasting/observed";
import type { HistoryRequest } from "./results";

/** What is known of one sequence at the moment from which a prediction or a forecast looks ahead. */
export interface History {
  /** Aligned with the model, and cut to what it remembers. An empty one has a window start. */
  events: EventSequence;
  lastEvent: number | null;
  from: number;
  /** How long nothing has happened at `from`. */
  elapsed: number;
  /** Set for a case that has surely ended, so that no path of it need be drawn. */
  hasEnded?: boolean;
}

export function checkHistoryRequest({ elapsed, at }: HistoryRequest): void {
  checkNumber("The elapsed time", elapsed, "a number that is not negative", (time) => time >= 0);
  checkNumber("The time to stand at", at);
  if (elapsed !== undefined && at !== undefined) {
    throw new InputError("Give either the time elapsed since the last event or the time to stand at, not both.");
  }
}

/** The places in the log of the sequences with these ids, or of all. */
export function findSequences({ sequences }: EventLog, ids?: string[]): number[] {
  if (sequences.length === 0) throw new InputError("The data have no events to go on from.");
  if (!ids?.length) return [...sequences.keys()];
  const places = new Map(sequences.map(({ id }, index) => [id, index]));
  return [...new Set(ids)].map((id) => {
    const place = places.get(id);
    if (place !== undefined) return place;
    const some = sequences.slice(0, 5).map((sequence) => `"${sequence.id}"`);
    throw new InputError(
      `There is no sequence "${id}". The data have ${sequences.length}, such as ${some.join(", ")}.`,
    );
  });
}

/** The part of a sequence up to index `end` that can affect what the model expects from index `first` on. */
export function remembered(model: Model, sequence: EventSequence, first: number, end: number): EventSequence {
  const start = Math.max(0, first - (model.process.memory ?? Infinity));
  const opening = start === 0 ? sequence.window?.start : undefined;
  return { ...sliceEvents(sequence, start, end), ...(opening !== undefined && { window: { start: opening } }) };
}

/** The histories of the sequences at `places`. Events with marks that the model does not know are left out. */
export function historiesOf(
  model: Model,
  data: EventLog,
  places: number[],
  { at, elapsed, covariatesAhead, horizon = model.meanGap }: HistoryRequest & { horizon?: number },
): { histories: History[]; warnings: string[] } {
  checkTimeUnit(model, data);
  const cut = places.map((place) => {
    const sequence = data.sequences[place];
    const end = at === undefined ? sequence.times.length : countBefore(sequence.times, at, true);
    return remembered(model, sequence, end, end);
  });
  const covariates =
    data.covariates && readableAt(data.covariates, at ?? logRecordedUntil(data), covariatesAhead ?? "known");
  const { log, warnings } = prepareLog(model, { ...data, sequences: cut, covariates }, true);
  const histories = log.sequences.map((aligned, index): History => {
    const lastEvent = cut[index].times.at(-1) ?? null;
    const { window } = data.sequences[places[index]];
    const opening = Math.min(window?.start ?? at ?? window?.end ?? 0, at ?? Infinity);
    const last = lastEvent ?? opening;
    const from = elapsed === undefined ? Math.max(last, at ?? window?.end ?? last) : last + elapsed;
    const spans = data.unobserved ?? [];
    if (aligned.times.length === 0) {
      const events = closeUnobserved({ ...aligned, window: { start: opening } }, spans, from);
      return { events, lastEvent, from, elapsed: from - (events.window?.start ?? opening) };
    }
    const events = closeUnobserved(aligned, spans, from);
    const origin = events.times[events.times.length - 1];
    // Spreading ties may have moved the last event a little, which is no quiet time; leaving events out is.
    const isUnmoved = aligned.times.length === cut[index].times.length && origin === aligned.times.at(-1);
    return { events, lastEvent, from, elapsed: isUnmoved ? from - last : Math.max(0, from - origin) };
  });
  if (model.covariates && covariates) {
    const start = histories.reduce((latest, { from }) => Math.max(latest, from), -Infinity);
    const ahead = { start, end: start + horizon };
    warnings.push(...describeAssumptions(model.covariates, covariates, ahead, data.clock));
    if (!covariatesAhead) warnings.push(...describeHindsight(covariates, ahead, logRecordedUntil(data)));
  }
  const early = earlyOriginWarning(data, places, at);
  return { histories, warnings: early ? [...warnings, early] : warnings };
}

/** An origin before all the data is most often a slip, and its answer looks like any other. */
function earlyOriginWarning({ sequences, clock }: EventLog, places: number[], at?: number): string | undefined {
  const start = places.reduce(
    (first, place) => Math.min(first, sequences[place].window?.start ?? sequences[place].times[0] ?? Infinity),
    Infinity,
  );
  if (at === undefined || !(at < start && start < Infinity)) return undefined;
  return (
    `The origin, ${describeTime(at, clock)}, lies before the data begin at ${describeTime(start, clock)}. So the model ` +
    "goes on from no history, and nothing is known of what came before then."
  );
}
