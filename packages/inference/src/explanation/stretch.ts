import { InputError } from "@aftershock/base";
import { countBefore, type EventLog, type EventSequence } from "@aftershock/events";
import type { Model, ParticleSource, Particles } from "@aftershock/process";
import { modelsThatAnswer, prepareLog } from "@aftershock/process";
import { remembered } from "../prediction/histories";

/** Some events of a sequence with all that their explanation needs before and after them, and nothing more. */
export interface Stretch {
  /** Aligned with the model. Its event 0 is the whole sequence's event `offset`. */
  sequence: EventSequence;
  offset: number;
  particles: Particles;
}

/** Throws an `InputError` that names the models that can be explained, unless this one can. */
export function checkExplainable({ process }: Model): ParticleSource {
  if (process.particles) return process.particles;
  throw new InputError(
    `Only ${modelsThatAnswer("explain", "and")} can be explained, since only their intensities are built from ` +
      "one particle for each event. Fit one of those to this data.",
  );
}

/** The stretch around the events [first, end) of one of the data's sequences. */
export function openStretch(model: Model, data: EventLog, whole: EventSequence, first: number, end: number): Stretch {
  const source = checkExplainable(model);
  const last = Math.min(end + (source.followedEvents ?? Infinity), whole.times.length);
  const part = remembered(model, whole, first, last);
  const window = { ...part.window, end: last === whole.times.length ? whole.window?.end : undefined };
  const [sequence] = prepareLog(model, { ...data, sequences: [{ ...part, window }] }).log.sequences;
  const offset = last - part.times.length;
  return { sequence, offset, particles: source.of(sequence) };
}

/** The places [first, end) of the events from one time to another, both included. */
export function eventsBetween({ times }: EventSequence, from: number, to: number): [first: number, end: number] {
  return [countBefore(times, from), countBefore(times, to, true)];
}

export function abandonedWarnings({ process }: Model, abandoned: number, events: number): string[] {
  if (abandoned === 0) return [];
  return [
    `${abandoned} of ${events} particles had not quite faded after ${process.particles?.followedEvents} later events. ` +
      "Their lifetime influence is counted up to there.",
  ];
}
