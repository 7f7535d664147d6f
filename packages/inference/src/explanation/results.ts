import type { Clock } from "@aftershock/events";
import type { Ancestry } from "@aftershock/process";

/** Which stretch of which sequence to explain. Times are numbers on the data's clock. */
export interface RangeRequest {
  /** By default the first that has events. */
  sequence?: string;
  from?: number;
  to?: number;
  /** The most events to explain. A stretch that holds more is ended early. */
  limit?: number;
}

/** The events that meet every condition given. */
export interface GroupRequest {
  /** Places in the sequence, counting from 0. */
  events?: number[];
  marks?: string[];
  from?: number;
  to?: number;
}

export interface ExplainRequest extends RangeRequest {
  /** Asks for the intensity, at about this many times. Groups are traced at the same times. */
  points?: number;
  group?: GroupRequest;
  /** Asks what raised and lowered the intensity of the event at this place. */
  attribute?: number;
  /** Asks for the coupling of these events, or with `true`, of the most influential ones. */
  coupling?: number[] | boolean;
}

export interface ExplainedRange<Time = number> {
  sequence: string;
  clock: Clock;
  /** The model's marks, which every list by mark follows. */
  marks: string[];
  from: Time;
  to: Time;
  /** Whether `to` was brought forward to keep within the limit. */
  isNarrowed: boolean;
  sequenceStart: Time;
  sequenceEnd: Time;
  sequenceEvents: number;
}

export interface EventPlace<Time = number> {
  /** Its place in the sequence, counting from 0. */
  index: number;
  time: Time;
  mark: string;
}

/** The integral of a leave-out influence DFλ, in expected events. */
export interface Influence {
  /** DF|Λ| summed over marks: how far the intensities were moved, up or down. */
  lifetimeInfluence: number;
  /** DFΛ summed over marks: the events encouraged, less those held back. */
  netInfluence: number;
  /** DFΛ for each mark. */
  netInfluenceByMark: number[];
}

/** Its influence runs to the end of the sequence. It has an ancestry only where the particles are additive. */
export interface ExplainedEvent<Time = number> extends EventPlace<Time>, Influence, Partial<Ancestry> {}

/** A time comes twice where the intensity jumps at an event. */
export interface ExplainedCurve<Time = number> {
  times: Time[];
  /** [marks][times] */
  intensity: number[][];
}

/** What a group of events does to the intensity over the range. The curves are [marks][times]. */
export interface GroupInfluence extends Influence {
  /** How many events it holds, among those that can affect the range. */
  size: number;
  /** The sum of its particles, as they add to each mark's intensity (for `hhp`, before the softplus). */
  particle: number[][];
  /** DFλ: the intensity, less what it would be without these particles. */
  influence: number[][];
  /** DFΛ: the integral of `influence` from the start of the range. */
  cumulativeInfluence: number[][];
}

/** What made one event likely. Influences are on the intensity of its own mark, just before it happened. */
export interface Attribution<Time = number> extends EventPlace<Time> {
  intensity: number;
  /** What that intensity would be with no particles at all. */
  baseline: number;
  /** The earlier events that moved it most, strongest first. A negative influence lowered it. */
  sources: (EventPlace<Time> & { influence: number })[];
}

/** How far each pair's joint lifetime influence is from the sum of its two single ones, in expected events. */
export interface Coupling<Time = number> {
  events: EventPlace<Time>[];
  /** [events][events], symmetric, with 0 on the diagonal. */
  values: number[][];
}

export interface Explanation<Time = number> extends ExplainedRange<Time> {
  events: ExplainedEvent<Time>[];
  curve?: ExplainedCurve<Time>;
  group?: GroupInfluence;
  attribution?: Attribution<Time>;
  coupling?: Coupling<Time>;
  warnings: string[];
}

/** The lifetime influence of the events of one mark. */
export interface MarkInfluence {
  mark: string;
  events: number;
  mean: number;
  /** At the levels 0.05, 0.25, 0.5, 0.75 and 0.95. */
  quantiles: number[];
  /** The mean DFΛ on each mark. */
  meanNetInfluenceByMark: number[];
}

export interface InfluenceByMark {
  /** The marks that have events. */
  marks: MarkInfluence[];
  /** How many of the data's events were explained: fewer than `totalEvents` where a limit was given. */
  events: number;
  totalEvents: number;
  warnings: string[];
}
