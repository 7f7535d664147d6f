import {
  checkedLevels,
  checkNumber,
  checkWholeNumber,
  counted,
  InputError,
  type JobControl,
  listNames,
  pacer,
} from "@aftershock/base";
import {
  arriveOverTime,
  type Clock,
  detectEnds,
  type EventLog,
  formatDuration,
  lastObserved,
  sortedGaps,
  UNIT_MILLISECONDS,
} from "@aftershock/events";
import { sum } from "@aftershock/numerics";
import type { Model } from "@aftershock/process";
import { describeDeskInputs } from "../covariates/ahead";
import { checkForecastRequest } from "../forecasting/forecast-part";
import { DEFAULT_LEVELS } from "../prediction/results";
import { forecastDesk } from "./desk-forecast";
import { futuresOfStages } from "./futures";
import { lastRecorded } from "./observation";
import { Outlooks } from "./outlook";
import type { Cases, CasesRequest, OpenCase } from "./results";
import { type Standing, type StandingCase, standingAt, standpointOf } from "./standing";

const DEFAULT_LIMIT = 200;
const MOST_LISTED = 10_000;
const DEFAULT_SAMPLES = 500;
const DUE_LEVEL = 0.9;

/** Throws an `InputError` for a request that no data could satisfy. */
export function checkCasesRequest({ at, due, horizon = 1, by, limit, levels, samples, seed }: CasesRequest): void {
  checkForecastRequest({ at, horizon, by, levels, samples, seed });
  checkNumber("The time that a case is allowed", due, "a positive length of time", (time) => time > 0);
  checkWholeNumber("The number of cases to list", limit, 0, MOST_LISTED);
}

/**
 * The open cases by their risk of running late, and the arrivals, closures and backlog that the desk can expect. With no
 * model, it learns how cases go from the data up to `at`. A model must have been fitted with ends.
 */
export async function forecastCases(
  data: EventLog,
  request: CasesRequest = {},
  { model, ...control }: JobControl & { model?: Model } = {},
): Promise<Cases> {
  checkCasesRequest(request);
  if (model && !model.ends)
    throw new InputError("The model does not know how cases end. Fit it with --ends, or give no model.");
  if (model && request.closingMarks?.length) {
    throw new InputError("The model has its closing marks already. Name them when fitting, or give no model.");
  }
  const { clock } = data;
  const levels = checkedLevels(request.levels ?? DEFAULT_LEVELS);
  const asked = request.at ?? (arriveOverTime(data) ? lastObserved(data) : undefined);
  const standing = standingAt(
    data,
    { ...request, at: asked === undefined ? undefined : standpointOf(data, asked) },
    model,
  );
  const { at, course, marks, cases } = standing;
  const fresh = { id: "", times: new Float64Array(0), marks: new Int32Array(0), window: { start: at } };
  const durationAt = (wanted: number[]) =>
    new Outlooks(futuresOfStages(course), marks, wanted).of({ events: fresh, lastEvent: null, from: at, elapsed: 0 }, 1)
      .remainingTime;
  const usual = roundLength(durationAt([DUE_LEVEL]).quantiles[DUE_LEVEL] || durationAt([]).mean, clock);
  const due = request.due ?? usual;

  const outlooks = model?.ends
    ? Outlooks.ofModel(model, model.ends, levels)
    : new Outlooks(futuresOfStages(course), marks, levels);
  const open = await listOpenCases(standing, data, { due, outlooks }, control);
  const warnings = [...standing.warnings, ...outlooks.warnings, ...doubtsOf(standing, data, request, model)];
  warnings.push(...describeDeskInputs(data, model !== undefined));

  const horizon = request.horizon ?? usualHorizon(usual, clock);
  let desk: Cases["desk"] = null;
  if (arriveOverTime(data)) {
    const { by, samples = DEFAULT_SAMPLES, seed = 0 } = request;
    const hindsight =
      at < lastObserved(data) ? standingAt(data, { closingMarks: request.closingMarks }, model) : undefined;
    try {
      const made = await forecastDesk(standing, data, { horizon, by, levels, samples, seed }, hindsight, control);
      desk = made.desk;
      warnings.push(...made.warnings);
    } catch (error) {
      if (!(error instanceof InputError) || request.horizon !== undefined || by) throw error;
      warnings.push(`There is no forecast of the desk. ${error.message}`);
    }
  } else {
    warnings.push("Each case has a clock of its own, so there is no forecast of arrivals, closures and backlog.");
  }
  const closingMarks = course.stages.closing.map((mark) => marks[mark]);
  return {
    clock,
    at,
    closingMarks,
    begun: cases.length,
    open: open.length,
    overdue: open.filter(({ isOverdue }) => isOverdue).length,
    expectedLate: sum(open.map(({ probabilityOfLate }) => probabilityOfLate)),
    due,
    horizon,
    duration: durationAt(levels),
    cases: open.slice(0, request.limit ?? DEFAULT_LIMIT),
    desk,
    notes: notesOf(standing, closingMarks, request.due === undefined ? formatDuration(due, clock) : undefined, model),
    warnings,
  };
}

async function listOpenCases(
  { cases, marks, at }: Standing,
  data: EventLog,
  { due, outlooks }: { due: number; outlooks: Outlooks },
  { signal, onProgress }: JobControl,
): Promise<OpenCase[]> {
  const byId = new Map(data.sequences.map((sequence) => [sequence.id, sequence]));
  const open = cases.filter(isOpen);
  const pace = pacer(signal);
  const listed: OpenCase[] = [];
  for (const one of open) {
    const { events, from } = one;
    const recorded = byId.get(events.id) ?? events;
    const opened = recorded.times[0];
    const lastEvent = lastRecorded(recorded, at);
    const dueBy = opened + due;
    const { probabilityOfEndByDeadline: inTime = 0, ...outlook } = outlooks.of(
      one,
      one.open,
      Math.max(0, dueBy - from),
    );
    const lastMark = marks[events.marks[events.marks.length - 1]];
    const probabilityOfLate = lastEvent > dueBy ? 1 : 1 - inTime;
    const times = { opened, lastEvent, from, dueBy };
    listed.push({ sequence: events.id, ...times, lastMark, isOverdue: from > dueBy, probabilityOfLate, ...outlook });
    onProgress?.(listed.length, open.length);
    await pace();
  }
  return listed.sort((a, b) => b.probabilityOfLate - a.probabilityOfLate || a.opened - b.opened);
}

function isOpen({ open }: StandingCase): boolean {
  return open >= 0.5;
}

function doubtsOf({ cases, at }: Standing, data: EventLog, request: CasesRequest, model?: Model): string[] {
  const doubts: string[] = [];
  if (!model && !request.closingMarks?.length && !detectEnds(data)) {
    doubts.push(
      "These sequences do not plainly end, so which of them are open is a guess. If some mark closes a case, name it with --closing-mark.",
    );
  }
  if (model?.trainedUntil !== undefined && at < model.trainedUntil && data.clock.kind === "date") {
    doubts.push(
      "The model was trained on later events, so it may have seen how these cases ended. For a fair test, give no model.",
    );
  }
  const longest = sortedGaps(cases.map(({ events }) => events)).at(-1) ?? Infinity;
  const stale = cases.filter((one) => isOpen(one) && one.elapsed > longest).length;
  if (stale > 0) {
    doubts.push(
      `Of the open cases, ${stale.toLocaleString("en-US")} ${stale === 1 ? "has" : "have"} been silent for longer than ` +
        "any wait that was seen to end. Such a case may have been abandoned, and its remaining time is a guess.",
    );
  }
  return doubts;
}

function notesOf({ course, cases }: Standing, closingMarks: string[], usualDue?: string, model?: Model): string[] {
  const learned = model
    ? "by the model"
    : `from ${counted(cases.length, "case")}, of which the open ones count as censored`;
  return [
    closingMarks.length > 0
      ? `A case ends only at ${listNames(closingMarks)}. A case that has stopped anywhere else is open.`
      : "A case can end after any event. Whether it is still open is judged by how long it has been silent.",
    `How cases proceed was learned ${learned}.`,
    ...(course.stages.week ? ["Cases move with the working week, and the forecast follows it."] : []),
    ...(usualDue
      ? [`Late means over ${usualDue}, which about one case in ten takes. Set your own limit with --due.`]
      : []),
    "A case's pace is taken not to depend on the size of the backlog.",
  ];
}

/** Two significant digits, of days, hours or minutes where there are dates. */
function roundLength(length: number, clock: Clock): number {
  const { day, hour, minute } = UNIT_MILLISECONDS;
  const sizes = clock.kind === "date" ? [day, hour, minute].map((size) => size / UNIT_MILLISECONDS[clock.unit]) : [];
  const size = sizes.find((candidate) => candidate <= length) ?? 1;
  return size * Number((length / size).toPrecision(2));
}

function usualHorizon(usualDuration: number, clock: Clock): number {
  if (clock.kind === "number") return usualDuration;
  const day = UNIT_MILLISECONDS.day / UNIT_MILLISECONDS[clock.unit];
  return usualDuration < day / 4 ? day : 14 * day;
}
