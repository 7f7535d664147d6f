import { InputError, Random } from "@aftershock/base";
import { type EventLog, formatTime } from "@aftershock/events";
import { type Denoiser, modelsThatAnswer, type PointProcess } from "@aftershock/process";
import type { FittedModel } from "../fitting/fitted-model";
import { checkDrawRequest, originOf, withSampler } from "./origin";
import type { Denoising, DrawRequest } from "./results";

const DEFAULT_SAMPLES = 300;
const MOST_SAMPLES = 1000;

/** Draws the next event of one sequence from a diffusion model, and keeps the samples and the co-attention on the way. */
export async function traceDenoising(
  model: FittedModel,
  data: EventLog,
  request: DrawRequest = {},
): Promise<Denoising<number | string>> {
  checkDrawRequest(request, MOST_SAMPLES);
  denoiserOf(model);
  const { events, from, elapsed, space, later } = originOf(model, data, request);
  const { samples = DEFAULT_SAMPLES, seed = 0 } = request;
  const trace = await withSampler(model, request, async (drawing) =>
    denoiserOf(drawing).trace(events, samples, new Random(seed)),
  );
  const [next] = later(Infinity, 1);
  const { clock } = data;
  const last = from - elapsed;
  const observed = next ? { ...next, time: formatTime(next.time, clock), wait: next.time - last } : null;
  return { clock, space, sequence: events.id, from: formatTime(last, clock), ...trace, observed };
}

function denoiserOf({ name, process }: FittedModel): Denoiser<PointProcess> {
  if (process.denoiser) return process.denoiser;
  throw new InputError(
    `Only ${modelsThatAnswer("denoise", "or")} draws events by denoising, and this model is ${name}.`,
  );
}
