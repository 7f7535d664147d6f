import { checkNumber, checkWholeNumber, InputError, type JobControl, pacer, Random } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import { addToCatalogue, csepRegion, emptyCatalogue } from "../csep/catalogue";
import type { CsepCatalogue } from "../csep/results";
import type { FittedModel } from "../fitting/fitted-model";
import { startOf } from "../forecasting/draw-batch";
import { usualPathCap } from "../forecasting/grow-futures";
import { growPaths } from "../forecasting/grow-paths";
import { checkMagnitudes } from "../magnitudes/plan";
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
const MOST_CATALOGUED = 4_000_000;

/** A share of the samples. Counts are whole numbers, so they add up alike in any order. */
export interface SamplePart {
  index: number;
  /** By cell, with −1 for off the grid: the events that fell in it, and the samples that had any there. */
  counts: Map<number, { events: number; samples: number }>;
  events: SpatialSamples["events"];
  cappedSamples: number;
  /** With `csep`, one for each sample. */
  catalogues?: CsepCatalogue[];
}

/** Throws an `InputError` for a request that no model or data could satisfy. */
export function checkSampleRequest(request: SampleRequest): void {
  checkDrawRequest(request, MOST_SAMPLES);
  checkNumber("The horizon", request.horizon, "a positive length of time", (time) => time > 0);
  checkNumber("The cell size", request.cellSize, "a positive length", (size) => size > 0);
  checkWholeNumber("The cap on a sample's events", request.maxEvents, 1, MOST_EVENTS_A_SAMPLE);
  checkBounds(request.bounds);
  checkMagnitudes(request.magnitudes);
  checkNumber("The least magnitude", request.leastMagnitude, "between −6 and 9", (least) => least >= -6 && least <= 9);
  if (request.horizon === undefined && (request.csep || request.magnitudes?.length)) {
    throw new InputError(`${request.csep ? "A forecast for CSEP" : "A table by magnitude"} needs a horizon.`);
  }
}

/** The number of parts that the samples fall into. They can be drawn in any order, on any machines. */
export function countSampleParts(request: SampleRequest): number {
  checkSampleRequest(request);
  return Math.min(MOST_PARTS, Math.ceil((request.samples ?? DEFAULT_SAMPLES) / BATCH_SIZE));
}

/** All the parts of a request, one after another. */
export async function sampleParts(
  model: FittedModel,
  data: EventLog,
  request: SampleRequest,
  { signal, onProgress }: JobControl,
): Promise<SamplePart[]> {
  const parts: SamplePart[] = [];
  for (const count = countSampleParts(request); parts.length < count; onProgress?.(parts.length, count)) {
    parts.push(await samplePart(model, data, request, parts.length, { signal }));
  }
  return parts;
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
  const origin = originOf(model, data, request);
  const { events: history, from, elapsed, space } = origin;
  const partition = partitionOf(space, gridFor(space, data, request));
  const mostEvents = horizon === undefined ? 1 : capOf(model, horizon / model.meanGap, samples, request.maxEvents);
  const part: SamplePart = { index, counts: new Map(), events: [], cappedSamples: 0 };
  const region = request.csep ? csepRegion(model, data, request, { space, partition }) : undefined;
  const catalogues: CsepCatalogue[] = [];
  let room = (MOST_CATALOGUED * (end - first) * BATCH_SIZE) / Math.max(samples, BATCH_SIZE);
  // Futures that are drawn whole are a forecast's. The next event alone follows the model's own law.
  const start =
    horizon !== undefined && model.process.futures
      ? { ...startOf(origin), drawsParameters: !request.fixedParameters }
      : { history, elapsed };
  const pace = pacer(signal);

  await withSampler(model, request, async (drawing) => {
    for (let batch = first; batch < end; batch++) {
      const paths = Math.min(BATCH_SIZE, samples - batch * BATCH_SIZE);
      const reached = new Set<number>();
      const own = region ? Array.from({ length: paths }, () => emptyCatalogue(region)) : [];
      catalogues.push(...own);
      const capped = await growPaths(drawing, {
        ...start,
        paths,
        horizon: horizon ?? Infinity,
        mostEvents,
        random: new Random(seed, batch),
        pace,
        onEvent(path, wait, drawn, event) {
          const position = drawn.positions?.map((axis) => axis[event]) ?? [];
          const cell = partition.cellOf(position);
          const magnitude = drawn.magnitudes?.[event];
          if (region && addToCatalogue(own[path], { time: from + wait, position, magnitude }, region) && --room < 0) {
            throw new InputError(
              `The catalogues would hold over ${MOST_CATALOGUED.toLocaleString("en-US")} events. Raise the least magnitude, or take fewer samples.`,
            );
          }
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
  return region ? { ...part, catalogues } : part;
}

/** `typical` is the number of events that the training data would have in the horizon. */
function capOf(model: FittedModel, typical: number, samples: number, given?: number): number {
  if (typical * samples > MOST_DRAWN || typical > MOST_EVENTS_A_SAMPLE) {
    throw new InputError(
      `Each sample would hold about ${Math.round(typical).toLocaleString("en-US")} events. The limits are a million in ` +
        "a sample and a hundred million in all, so shorten the horizon or take fewer samples.",
    );
  }
  return given ?? Math.min(MOST_EVENTS_A_SAMPLE, usualPathCap(model, typical));
}
