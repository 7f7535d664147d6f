import { checkNumber, checkWholeNumber, InputError, type JobControl, pacer, Random } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import type { FittedModel } from "../fitting/fitted-model";
import { growPaths } from "../forecasting/grow-paths";
import { checkBounds, gridFor, partitionOf } from "./grid";
import { checkDrawRequest, originOf, placedEvent, withSampler } from "./origin";
import type { SampleRequest, SpatialSamples } from "./results";

export const DEFAULT_SAMPLES = 1000;
/** Each batch has a random stream of its own, so the result is the same however the work is shared. */
const BATCH_SIZE = 250;
const MOST_PARTS = 16;
const MOST_SAMPLES = 100_000;
const MOST_EVENTS_A_SAMPLE = 1_000_000;
const MOST_DRAWN = 1e8;

/** A share of the samples. Counts are whole numbers, so they add up alike in any order. */
export interface SamplePart {
  index: number;
  /** By cell, with −1 for off the grid: the events that fell in it, and the samples that had any there. */
  counts: Map<number, { events: number; samples: number }>;
  events: SpatialSamples["events"];
  cappedSamples: number;
}

/** Throws an `InputError` for a request that no model or data could satisfy. */
export function checkSampleRequest(request: SampleRequest): void {
  checkDrawRequest(request, MOST_SAMPLES);
  checkNumber("The horizon", request.horizon, "a positive length of time", (time) => time > 0);
  checkNumber("The cell size", request.cellSize, "a positive length", (size) => size > 0);
  checkWholeNumber("The cap on a sample's events", request.maxEvents, 1, MOST_EVENTS_A_SAMPLE);
  checkBounds(request.bounds);
}

/** The number of parts that the samples fall into. They can be drawn in any order, on any machines. */
export function countSampleParts(request: SampleRequest): number {
  checkSampleRequest(request);
  return Math.min(MOST_PARTS, Math.ceil((request.samples ?? DEFAULT_SAMPLES) / BATCH_SIZE));
}

export async function samplePart(
  model: FittedModel,
  data: EventLog,
  request: SampleRequest,
  index: number,
  { signal, onProgress }: JobControl = {},
): Promise<SamplePart> {
  const { samples = DEFAULT_SAMPLES, seed = 0, horizon } = request;
  const share = Math.ceil(samples / BATCH_SIZE) / countSampleParts(request);
  const first = Math.round(index * share);
  const end = Math.round((index + 1) * share);
  const { events: history, from, elapsed, space } = originOf(model, data, request);
  const partition = partitionOf(space, gridFor(space, data, request));
  const mostEvents = horizon === undefined ? 1 : capOf(horizon / model.meanGap, samples, request.maxEvents);
  const part: SamplePart = { index, counts: new Map(), events: [], cappedSamples: 0 };
  const pace = pacer(signal);

  await withSampler(model, request, async (drawing) => {
    for (let batch = first; batch < end; batch++) {
      const paths = Math.min(BATCH_SIZE, samples - batch * BATCH_SIZE);
      const reached = new Set<number>();
      const capped = await growPaths(drawing, {
        history,
        elapsed,
        paths,
        horizon: horizon ?? Infinity,
        mostEvents,
        random: new Random(seed, batch),
        pace,
        onEvent(path, wait, drawn, event) {
          const cell = partition.cellOf(drawn.positions?.map((axis) => axis[event]) ?? []);
          const count = part.counts.get(cell) ?? { events: 0, samples: 0 };
          const visit = cell * BATCH_SIZE + path;
          part.counts.set(cell, { events: count.events + 1, samples: count.samples + (reached.has(visit) ? 0 : 1) });
          reached.add(visit);
          if (horizon === undefined) part.events.push({ wait, ...placedEvent(from + wait, drawn, event, model) });
        },
      });
      if (horizon !== undefined) part.cappedSamples += capped.length;
      onProgress?.(batch + 1 - first, end - first);
      await pace();
    }
  });
  return part;
}

/** `typical` is the number of events that the training data would have in the horizon. */
function capOf(typical: number, samples: number, given?: number): number {
  if (typical * samples > MOST_DRAWN || typical > MOST_EVENTS_A_SAMPLE) {
    throw new InputError(
      `Each sample would hold about ${Math.round(typical).toLocaleString("en-US")} events. The limits are a million in ` +
        "a sample and a hundred million in all, so shorten the horizon or take fewer samples.",
    );
  }
  return given ?? Math.min(MOST_EVENTS_A_SAMPLE, Math.max(2000, Math.ceil(20 * typical)));
}
