import type { Clock, Space } from "@aftershock/events";
import type { DenoisingFrame, Sampler } from "@aftershock/process";
import type { CsepSummary } from "../csep/results";
import type { MagnitudeTable } from "../magnitudes/results";

/** Which history to go on from, and how to draw. Times are numbers on the clock of the data. */
export interface DrawRequest {
  /** The id of a sequence; by default the last. */
  sequence?: string;
  /** Stand at this time: later events are ignored, and the quiet since the last one counts. */
  at?: number;
  samples?: number;
  seed?: number;
  /** For a diffusion model: in place of the sampler that it was fitted with, and that sampler's number of steps. */
  sampler?: Sampler;
  steps?: number;
}

export interface SampleRequest extends DrawRequest {
  /** Nothing has happened for this long since the last event. */
  elapsed?: number;
  /** Each sample is a whole future of this length. With none, it is the next event alone. */
  horizon?: number;
  /** The side of the grid's cells, in the coordinates' units. By default about 40 of them span the data. */
  cellSize?: number;
  /** West, south, east and north; they grow to whole cells. By default, the extent of the data. */
  bounds?: number[];
  /** The cap on one future's events, at which an explosive process is stopped. */
  maxEvents?: number;
  /** With a horizon and dates, also tabulate the events of at least these magnitudes. */
  magnitudes?: number[];
  /** Use the model as it was fitted, as in a forecast. */
  fixedParameters?: boolean;
  /** With a horizon, keep the futures as CSEP's catalogues, and test them. */
  csep?: boolean;
  /** Those hold the events from this magnitude on: by default, from completeness. */
  leastMagnitude?: number;
}

/** Square cells over the first two coordinates. Across the date line, longitudes run on past 180. */
export interface SamplingGrid {
  west: number;
  south: number;
  cellSize: number;
  columns: number;
  /** 1 where positions have one coordinate. */
  rows: number;
}

/** A cell of the grid, or a discrete place. */
export interface SamplingCell {
  /** West, south, east and north. */
  bounds?: number[];
  place?: string;
  /** The mean number of events over the samples. */
  expectedCount: number;
  probabilityOfAny: number;
  /** How many of the `observed` events fell in it. */
  observedCount: number;
}

export interface PlacedEvent<Time = number> {
  time: Time;
  mark: string;
  /** For discrete places there is a `place` instead. */
  position?: number[];
  place?: string;
  magnitude?: number;
}

export interface SpatialSamples<Time = number> {
  clock: Clock;
  space: Space;
  sequence: string;
  from: Time;
  /** The end of the horizon, or null for samples of the next event. */
  to: Time | null;
  samples: number;
  seed: number;
  /** The mean number of events in a sample, and the part of it that fell off the grid. */
  expectedCount: number;
  expectedOutside: number;
  grid: SamplingGrid | null;
  /** Those in which anything fell, sampled or observed. */
  cells: SamplingCell[];
  /** Each sample's next event. It is empty where there is a horizon. */
  events: (PlacedEvent<Time> & { wait: number })[];
  /** What the data say did come next, or within the horizon: the first 5,000 events of `observedCount`. */
  observed: PlacedEvent<Time>[];
  observedCount: number;
  cappedSamples: number;
  magnitudeTable?: MagnitudeTable<Time>;
  csep?: CsepSummary;
  /** What the futures include and leave out. */
  notes?: string[];
  warnings: string[];
}

export interface Denoising<Time = number> {
  clock: Clock;
  space: Space;
  sequence: string;
  /** The time of the history's last event, which waits count from. */
  from: Time;
  sampler: Sampler;
  steps: number;
  /** At most 50, evenly picked, and always the first and the last. */
  frames: DenoisingFrame[];
  /** The event that did come next, if the data have one, and its wait. */
  observed: (PlacedEvent<Time> & { wait: number }) | null;
}
