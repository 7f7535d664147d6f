// What the questions that draw events with positions have in common.
import type { Space } from "@aftershock/events";
import { z } from "zod";
import { choice, eventTime, field, record, timeInput } from "../fields";

export const sampler = choice("Sampler", "How a diffusion model turns noise into an event.", {
  fast: "A few steps of the probability-flow ODE.",
  ancestral: "Many steps of the reverse Markov chain.",
});

/** Which history to go on from. */
export const originInputs = {
  sequence: field(z.string().max(1000).optional(), "The sequence to go on from. By default, the last.", {
    flag: "--sequence-id <id>",
  }),
  at: field(timeInput.optional(), 'Stand at this time, or "now". Later events are what really happened.'),
};

export const samplerInputs = {
  sampler: field(sampler.optional(), "For a model that answers `denoise`. By default, as it was fitted."),
  steps: field(z.int().min(2).optional(), "The steps of that sampler, up to 1,000. By default, as it was fitted."),
};

export const spaceResult = field(z.custom<Space>().meta({ typeName: "Space" }), "What positions mean.");

export const sequenceResult = field(z.string(), "The sequence that the samples go on from.");

export const placedEvent = record("PlacedEvent", "A sampled or observed event, with where it fell.", {
  time: field(eventTime, "When it falls."),
  wait: field(z.number().optional(), "For a next event, how long after `from`."),
  mark: field(z.string(), "Its mark."),
  position: field(z.array(z.number()).optional(), "Its coordinates, where it has them."),
  place: field(z.string().optional(), "Its place, where positions are discrete."),
  magnitude: field(z.number().optional(), "Its magnitude, where it has one."),
});
