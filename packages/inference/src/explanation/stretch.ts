import { InputError } from "@aftershock/base";
import { countBefore, type EventLog, type EventSequence } from "@aftershock/events";
import { FOLLOWED_EVENTS, HawkesParticles, HyperParticles, isHawkes, isHyperHawkes } from "@aftershock/models";
import type { Model, Particles } from "@aftershock/process";
import { prepareLog } from "@aftershock/process";
import { remembered } from "../prediction/histories";

/** Some events of a sequence with all that their explanation needs before and after them, and nothing more. */
export interface Stretch {
  /** Aligned with the model. Its event 0 is the whole sequence's event `offset`. */
  sequence: EventSequence;
  offset: number;
  particles: Particles;
}

export function checkExplainable({ process }: Model): void {
  if (isHawkes(process) || isHyperHawkes(process)) return;
  throw new InputError(
    "Only hawkes and hhp can be explained, since only their intensities are built from one particle for each event. " +
      "Fit one of those to this data.",
  );
}

/** The stretch around the events [first, end) of one of the data's sequences. */
export function openStretch(model: Model, data: EventLog, whole: EventSequence, first: number, end: number): Stretch {
  const { process } = model;
  const last = isHawkes(process) ? whole.times.length : Math.min(end + FOLLOWED_EVENTS, whole.times.length);
  const part = remembered(model, whole, first, last);
  const window = { ...part.window, end: last === whole.times.length ? whole.window?.end : undefined };
  const [sequence] = prepareLog(model, { ...data, sequences: [{ ...part, window }] }).log.sequences;
  const offset = last - part.times.length;
  if (isHyperHawkes(process)) {
    return { sequence, offset, particles: new HyperParticles(process.transitions(sequence), sequence) };
  }
  if (isHawkes(process)) return { sequence, offset, particles: new HawkesParticles(process.hawkes, sequence) };
  throw new Error("The model has no particles.");
}

/** The places [first, end) of the events from one time to another, both included. */
export function eventsBetween({ times }: EventSequence, from: number, to: number): [first: number, end: number] {
  return [countBefore(times, from), countBefore(times, to, true)];
}

export function abandonedWarnings(abandoned: number, events: number): string[] {
  if (abandoned === 0) return [];
  return [
    `${abandoned} of ${events} particles had not quite faded after ${FOLLOWED_EVENTS} later events. ` +
      "Their lifetime influence is counted up to there.",
  ];
}
