import type { Random } from "@aftershock/base";
import type { EventSequence } from "@aftershock/events";

/** How a diffusion model turns noise into an event: by a few steps of an ODE, or by the whole reverse chain. */
export const SAMPLERS = ["fast", "ancestral"] as const;
export type Sampler = (typeof SAMPLERS)[number];

/** A sampler and its number of steps. What is left out stays as it was fitted. */
export interface SamplerChoice {
  sampler?: Sampler;
  steps?: number;
}

/** What a process offers if it draws events by denoising. */
export interface Denoiser<Process> {
  /** The same process with another sampler. The caller disposes of it. */
  withSampler(choice: SamplerChoice): Promise<Process>;
  /** Draws the event after a history `samples` times, and keeps the samples of some steps on the way. */
  trace(history: EventSequence, samples: number, random: Random): DenoisingTrace;
}

export interface DenoisingTrace {
  sampler: Sampler;
  steps: number;
  frames: DenoisingFrame[];
}

/** The samples at one step of the reverse diffusion. */
export interface DenoisingFrame {
  /** Counts down to 0, at which the samples are events. */
  step: number;
  /** The deviation of the noise in the standardised samples, from 1 to 0. */
  noise: number;
  waits: number[];
  /** One column per dimension; for discrete places, the index of the nearest. */
  positions: number[][];
  /** The co-attention: the weight that the wait's prediction gives to the time branch, and the position's to the space branch. */
  timeOnTime: number;
  spaceOnSpace: number;
}
