import type { EventSequence } from "@aftershock/events";

/** Where an event of a Hawkes process came from. */
export interface Ancestry {
  backgroundProbability: number;
  /** The earlier event most likely to have triggered it, or null if none could have. */
  parent: number | null;
  parentProbability: number;
}

/** Ascending times, each with the number of events that the history holds there. */
export interface Instants {
  times: Float64Array;
  seen: Int32Array;
}

/** Integrals of DFλ and of its absolute value, each [events, marks]. */
export interface Lifetimes {
  net: Float64Array;
  absolute: Float64Array;
  /** How many particles still had an effect when they stopped being followed, which bounds the cost. */
  abandoned: number;
}

/** Each [moments, marks], but for `absolute`: the integral of |DFλ| from the first moment to the last, [marks]. */
export interface Trace {
  particle: Float64Array;
  influence: Float64Array;
  cumulative: Float64Array;
  absolute: Float64Array;
}

export type Pace = () => Promise<void>;

/**
 * One sequence under a model whose intensity is a function of a sum with one term, or particle, for each earlier event
 * (the Hyper Hawkes paper, section 6). Events are numbered within that sequence, and units are the data's.
 */
export interface Particles {
  /** [moments, marks] */
  intensity(at: Instants): Float64Array;
  /** For the events [first, end), to the end of the sequence. */
  lifetimes(first: number, end: number, pace: Pace): Promise<Lifetimes>;
  /** `members` is ascending. */
  trace(members: number[], at: Instants, pace: Pace): Promise<Trace>;
  /** On the intensity of the event's own mark at its time. `influences` has an entry for each earlier event. */
  attribute(event: number): { intensity: number; baseline: number; influences: Float64Array };
  /** [events, events], for ascending `events`. */
  coupling(events: number[], pace: Pace): Promise<Float64Array>;
  /** For the events [first, end), where particles add up to the intensity itself and so can be read as parents. */
  ancestry?(first: number, end: number, pace: Pace): Promise<Ancestry[]>;
}

/** What a process offers if its intensity can be traced to earlier events. */
export interface ParticleSource {
  of(sequence: EventSequence): Particles;
  /** Whether the particles add up to the intensity itself. They then have `ancestry`, and their integrals are cheap. */
  readonly isAdditive: boolean;
  /** Where set, a particle is followed through this many later events at most. */
  readonly followedEvents?: number;
}
