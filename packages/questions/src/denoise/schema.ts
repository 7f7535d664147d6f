import { z } from "zod";
import { eventTime, field, record } from "../fields";
import { defineQuestion, ONE_MODEL, type ResultOf } from "../question";
import { originInputs, placedEvent, sampler, samplerInputs, sequenceResult, spaceResult } from "../sample/draw-fields";
import { clockResult, timeUnitResult } from "../standard-fields";

const input = z.strictObject({
  ...originInputs,
  samples: field(z.int().min(1).optional(), "How many to follow, up to 1,000. By default 300."),
  ...samplerInputs,
});

const frame = record("DenoisingFrame", "The samples at one step of the reverse diffusion.", {
  step: field(z.int(), "It counts down to 0, at which the samples are events."),
  noise: field(z.number(), "The deviation of the noise in the standardised samples, from 1 to 0."),
  waits: field(z.array(z.number()), "Of each sample, in the clock's unit."),
  positions: field(
    z.array(z.array(z.number())),
    "One list for each dimension. For discrete places, the index of the nearest.",
  ),
  timeOnTime: field(z.number(), "The co-attention of the wait on the time branch. The rest is on space."),
  spaceOnSpace: field(z.number(), "The co-attention of the position on the space branch. The rest is on time."),
});

const result = record("Denoising", "The steps by which a diffusion model turns noise into samples of the next event.", {
  model: field(z.string(), "The name of the model."),
  timeUnit: timeUnitResult,
  clock: clockResult,
  space: spaceResult,
  sequence: sequenceResult,
  from: field(eventTime, "The time of the history's last event, which waits count from."),
  sampler: field(sampler, "The sampler that was used."),
  steps: field(z.int(), "How many steps it took."),
  frames: field(z.array(frame), "At most 50 of the steps, from pure noise to events."),
  observed: field(placedEvent.nullable(), "The event that did come next, if the data have one."),
});

export const denoiseQuestion = defineQuestion({
  name: "denoise",
  summary: "show the steps by which a diffusion model draws the next event, and its co-attention",
  examples: ["denoise model.safetensors earthquakes.csv --sampler ancestral --json", "denoise --run RUN"],
  models: ONE_MODEL,
  readsEvents: true,
  seeded: true,
  input,
  result,
  isAnsweredAtOnce: () => true,
});

export type DenoiseResult = ResultOf<typeof denoiseQuestion>;
