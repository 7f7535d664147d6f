import { checkedLevels, InputError, type JobControl, pacer } from "@aftershock/base";
import type { EventLog, EventSequence } from "@aftershock/events";
import { holidaysOf } from "@aftershock/process/calendar";
import { recordOf } from "../backtest/record";
import { expectedCaseEvents } from "../cases/ended-histories";
import { describeHindsight, describePastOrigins, readableAt } from "../covariates/ahead";
import { checkForecastRequest } from "../forecasting/forecast-part";
import { keepBusiest } from "../forecasting/keep-busiest";
import { recordedUntil, withObserved } from "../forecasting/observed";
import type { ForecastRequest } from "../forecasting/results";
import { dataMagnitudeTable } from "../magnitudes/data-table";
import { aftershockWarnings } from "../magnitudes/main-shock";
import { planMagnitudes } from "../magnitudes/plan";
import { findSequences } from "../prediction/histories";
import { DEFAULT_LEVELS } from "../prediction/results";
import { endOfStep } from "./end-of-step";
import { forecastApart, forecastStream, forecastTogether, type Setting } from "./forecast-sequences";
import { recentHistory } from "./history";
import { METHOD, outlookOf } from "./outlook";
import { defaultSamples, type PooledStream, poolSequences, sequenceUntil, streamUntil } from "./pooled-stream";
import type { DataForecasts } from "./results";

/** No path is ever stopped, since counts are drawn whole. This is the most that one can hold. */
const MOST_EVENTS = 2 ** 30;

/**
 * Forecasts counts from the data alone, learning from everything up to the origin and nothing after it. Marks and
 * sequences that first come later are unknown to it. Throws an `InputError` if the history is too short to say anything.
 */
export async function forecastData(
  data: EventLog,
  request: ForecastRequest,
  control: JobControl = {},
): Promise<DataForecasts> {
  checkForecastRequest(request);
  const asked = findSequences(data, request.sequences);
  const { clock } = data;
  const { horizon, at, elapsed, by, seed = 0, covariatesAhead } = request;
  const whole = poolSequences(data);
  const originOf = (sequence: Pick<EventSequence, "times" | "window">): number =>
    at ??
    (elapsed === undefined
      ? recordedUntil({ id: "", marks: whole.marks, ...sequence })
      : (sequence.times.at(-1) ?? sequence.window?.start ?? 0) + elapsed);
  const standing = originOf({ times: whole.times, window: { start: whole.start, end: whole.end } });
  const isApart = clock.kind === "number" && at === undefined && data.sequences.length > 1;
  const known = knownAt(data, (sequence) => (isApart ? originOf(sequence) : standing));
  const byMagnitude = planMagnitudes(data, request, known.marks);
  const warnings = [...aftershockWarnings(data, standing, horizon), ...byMagnitude.warnings];
  const ofCases = expectedCaseEvents(data, { at: isApart ? undefined : standing, elapsed, horizon });
  if (data.sequences.some(({ attributes }) => attributes))
    warnings.push("A forecast with no model does not read attributes.");
  const setting: Setting = {
    caseEvents: ofCases && Float64Array.from(known.sequences, ({ id }) => ofCases.get(id) ?? 0),
    ...{ clock, horizon, by, seed, sequences: known.sequences, marks: known.marks },
    holidays: await holidaysOf(clock),
    samples: request.samples ?? defaultSamples(known.sequences.length),
    chosen: request.sequences?.length ? asked.map((place) => placeAmong(known.places, place, data)) : undefined,
    levels: checkedLevels(request.levels ?? DEFAULT_LEVELS),
    paths: request.paths ?? 5,
    busiest: request.busiest,
    magnitudes: byMagnitude.plan,
    warn: (message) => warnings.push(message),
    pace: pacer(control.signal),
  };
  const head = {
    clock,
    marks: known.marks,
    horizon,
    samples: setting.samples,
    seed,
    maxEvents: MOST_EVENTS,
    method: METHOD,
  };

  const caseNotes = ofCases ? ["The sequences are cases that end, and those that have ended expect no events."] : [];
  if (isApart) {
    const origins = known.places.map((place) => originOf(data.sequences[place]));
    const forecasts = keepBusiest(await forecastApart(origins, setting), request.busiest);
    warnings.push(
      "These sequences share no clock, so there is no total and no record of past forecasts. Pass --at to give them one origin.",
    );
    if (data.covariates) warnings.push("Without one origin, the forecast does not use the covariates.");
    const notes = [
      "Each sequence is forecast from its own end, by its own rate and by what sequences like it went on to do.",
      ...byMagnitude.notes,
      ...caseNotes,
    ];
    const trainedUntil = origins.reduce((latest, origin) => Math.max(latest, origin));
    return { ...head, forecasts, trainedUntil, backtest: null, history: [], notes, warnings };
  }

  const covariates = readableAt(data.covariates, standing, covariatesAhead ?? "known");
  const stream = { ...streamUntil(whole, standing), covariates };
  const present = outlookOf(stream, { ...setting, origin: standing });
  const origin = by ? endOfStep(standing, present.clock.step, clock) : standing;
  const outlook =
    origin === standing
      ? present
      : outlookOf({ ...stream, end: stream.end === standing ? origin : stream.end }, { ...setting, origin });
  warnings.push(...outlook.warnings);
  const { drive } = outlook.clock;
  if (drive && covariates && !covariatesAhead) {
    warnings.push(...describeHindsight(covariates, { start: origin, end: origin + horizon }, whole.end));
  }
  if (by === "hour" && outlook.clock.step === outlook.clock.day) {
    warnings.push("The times are dates with no time of day, so each day's events fall in one hour. Count by day.");
  }
  const drawn =
    known.sequences.length === 1
      ? { forecasts: [await forecastStream(outlook, origin, setting)], total: undefined }
      : await forecastTogether(outlook, origin, setting);
  const byId = new Map(data.sequences.map((sequence) => [sequence.id, sequence]));
  const forecasts = drawn.forecasts.map((forecast) =>
    withObserved(forecast, data, [byId.get(forecast.sequence) ?? []].flat(), whole.end),
  );
  const total = drawn.total && withObserved(drawn.total, data, data.sequences, whole.end);

  const gaps: PooledStream = {
    ...stream,
    unobserved: [...stream.unobserved, ...outlook.clock.outages].sort((a, b) => a.start - b.start),
  };
  const record = await recordOf(
    { stream, sequences: known.sequences, skipped: gaps.unobserved },
    { ...request, ...setting, samples: request.samples },
    control,
  );
  warnings.push(...record.warnings);
  const magnitudeTable = await dataMagnitudeTable(data, outlook.stream, total ?? forecasts[0], setting);
  return {
    ...head,
    forecasts,
    ...(total && { total }),
    ...(magnitudeTable && { magnitudeTable }),
    trainedUntil: stream.end,
    backtest: record.backtest,
    history: recentHistory(gaps, clock, origin, horizon, by),
    ...(drive && { effects: drive.effects }),
    notes: [
      ...outlook.notes,
      ...byMagnitude.notes,
      ...caseNotes,
      ...(drive && record.backtest ? [describePastOrigins(covariatesAhead)] : []),
    ],
    warnings,
  };
}

/** The sequences that had begun by their origins, cut there, and the marks that had come, in the order of their names. */
function knownAt(
  data: EventLog,
  originOf: (sequence: EventSequence) => number,
): { sequences: EventSequence[]; places: number[]; marks: string[] } {
  const cut = data.sequences.map((sequence) => sequenceUntil(sequence, originOf(sequence)));
  const places = [...cut.keys()].filter((place) => cut[place]);
  const begun = cut.filter((sequence) => sequence !== undefined);
  const hasCome = new Uint8Array(data.marks.length);
  for (const { marks } of begun) for (let event = 0; event < marks.length; event++) hasCome[marks[event]] = 1;
  const marks = data.marks.filter((_, mark) => hasCome[mark]).sort(new Intl.Collator("en", { numeric: true }).compare);
  const numbers = new Map(marks.map((mark, index) => [mark, index]));
  const renumbered = data.marks.map((mark) => numbers.get(mark) ?? 0);
  return {
    sequences: begun.map((one) => ({ ...one, marks: one.marks.map((mark) => renumbered[mark]) })),
    places,
    marks,
  };
}

function placeAmong(places: number[], place: number, data: EventLog): number {
  const found = places.indexOf(place);
  if (found >= 0) return found;
  throw new InputError(
    `The sequence "${data.sequences[place].id}" had not begun by the origin, so there is nothing to forecast it from.`,
  );
}
