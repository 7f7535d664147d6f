import type { JobControl } from "@aftershock/base";
import { type EventLog, formatTime } from "@aftershock/events";
import { combineCsepParts } from "../csep/csep-forecast";
import type { FittedModel } from "../fitting/fitted-model";
import { forecastMagnitudeTable } from "../forecasting/forecast";
import { forecastNotes } from "../forecasting/forecast-warnings";
import { aftershockWarnings } from "../magnitudes/main-shock";
import type { MagnitudeTable } from "../magnitudes/results";
import { datedMagnitudeTable } from "../magnitudes/table";
import { gridFor, partitionOf } from "./grid";
import { originOf } from "./origin";
import type { PlacedEvent, SampleRequest, SpatialSamples } from "./results";
import { DEFAULT_SAMPLES, type SamplePart, sampleParts } from "./sample-part";

const MOST_OBSERVED = 5000;

/**
 * Draws the next event of one sequence many times, or with a horizon its whole future, and counts where the events
 * fall. It takes a log as it was read.
 */
export async function sampleEvents(
  model: FittedModel,
  data: EventLog,
  request: SampleRequest = {},
  control: JobControl = {},
): Promise<SpatialSamples> {
  const parts = await sampleParts(model, data, request, control);
  const samples = combineSampleParts(model, data, request, parts);
  const magnitudeTable = await sampleMagnitudeTable(model, data, { ...request, sequence: samples.sequence }, control);
  return { ...samples, ...(magnitudeTable && { magnitudeTable }) };
}

/** The table by magnitude of the forecast that has the same origin and seed. */
export async function sampleMagnitudeTable(
  model: FittedModel,
  data: EventLog,
  { sequence, horizon, ...request }: SampleRequest & { sequence: string },
  control?: JobControl,
): Promise<MagnitudeTable | undefined> {
  if (horizon === undefined) return undefined;
  return forecastMagnitudeTable(model, data, { ...request, horizon, sequences: [sequence] }, control);
}

/** Puts together all the parts of one request, given in any order. */
export function combineSampleParts(
  model: FittedModel,
  data: EventLog,
  request: SampleRequest,
  parts: SamplePart[],
): SpatialSamples {
  const { samples = DEFAULT_SAMPLES, seed = 0, horizon } = request;
  const origin = originOf(model, data, request);
  const { events: history, from, space, later } = origin;
  const adapts = model.process.futures !== undefined && !request.fixedParameters;
  const warnings = [
    ...origin.warnings,
    ...(horizon === undefined || adapts ? [] : aftershockWarnings(data, from, horizon)),
  ];
  const { grid, cellOf, describe } = partitionOf(space, gridFor(space, data, request));
  const observed = horizon === undefined ? later(Infinity, 1) : later(from + horizon);

  const totals = new Map<number, { events: number; samples: number; observed: number }>();
  const totalOf = (cell: number) => {
    const total = totals.get(cell) ?? { events: 0, samples: 0, observed: 0 };
    totals.set(cell, total);
    return total;
  };
  let drawn = 0;
  for (const [cell, count] of parts.flatMap((part) => [...part.counts])) {
    totalOf(cell).events += count.events;
    totalOf(cell).samples += count.samples;
    drawn += count.events;
  }
  const places = new Map(space.kind === "places" ? space.places.map((place, index) => [place, index]) : []);
  for (const { position, place = "" } of observed)
    totalOf(cellOf(position ?? [places.get(place) ?? Number.NaN])).observed++;

  const cappedSamples = parts.reduce((total, part) => total + part.cappedSamples, 0);
  const capping = `${cappedSamples} of ${samples} samples were stopped at the cap on their events, so the counts are lower bounds. The process may be explosive; if it is not, raise the cap.`;
  return {
    clock: data.clock,
    space,
    sequence: history.id,
    from,
    to: horizon === undefined ? null : from + horizon,
    samples,
    seed,
    expectedCount: drawn / samples,
    expectedOutside: totalOf(-1).events / samples,
    grid,
    cells: [...totals]
      .filter(([cell]) => cell >= 0)
      .sort(([a], [b]) => a - b)
      .map(([cell, total]) => ({
        ...describe(cell),
        expectedCount: total.events / samples,
        probabilityOfAny: total.samples / samples,
        observedCount: total.observed,
      })),
    events: parts.toSorted((a, b) => a.index - b.index).flatMap((part) => part.events),
    observed: observed.slice(0, MOST_OBSERVED),
    observedCount: observed.length,
    cappedSamples,
    ...(request.csep && { csep: combineCsepParts(model, data, request, parts).summary }),
    ...(horizon !== undefined && adapts && { notes: forecastNotes(model, [origin], request) }),
    warnings: cappedSamples > 0 ? [...warnings, capping] : warnings,
  };
}

/** Samples as JSON shows them: times on a clock of dates become ISO 8601 strings. */
export function datedSamples(result: SpatialSamples): SpatialSamples<number | string> {
  const { clock, from, to, events, observed, magnitudeTable } = result;
  const dated = <Event extends PlacedEvent>(event: Event) => ({ ...event, time: formatTime(event.time, clock) });
  return {
    ...result,
    from: formatTime(from, clock),
    to: to === null ? null : formatTime(to, clock),
    events: events.map(dated),
    observed: observed.map(dated),
    ...(magnitudeTable && { magnitudeTable: datedMagnitudeTable(magnitudeTable, clock) }),
  };
}
