import { checkSeed, checkWholeNumber, InputError } from "@aftershock/base";
import { countBefore, type EventLog, type Space } from "@aftershock/events";
import type { NextEvents } from "@aftershock/process";
import { modelsThatAnswer, SAMPLERS } from "@aftershock/process";
import type { FittedModel } from "../fitting/fitted-model";
import { checkHistoryRequest, findSequences, type History, historiesOf } from "../prediction/histories";
import type { DrawRequest, PlacedEvent } from "./results";

const MOST_STEPS = 1000;

export function checkDrawRequest(request: DrawRequest, mostSamples: number): void {
  checkHistoryRequest(request);
  checkSeed(request.seed);
  checkWholeNumber("The number of samples", request.samples, 1, mostSamples);
  checkWholeNumber("The number of steps", request.steps, 2, MOST_STEPS);
  if (request.sampler === undefined || SAMPLERS.includes(request.sampler)) return;
  throw new InputError(`There is no sampler "${request.sampler}". Use ${SAMPLERS.join(" or ")}.`);
}

/** Where samples begin, and what the data say came after. */
export interface Origin extends History {
  space: Space;
  warnings: string[];
  /** The events of the same sequence that the history leaves out, up to a time. */
  later(until: number, most?: number): PlacedEvent[];
}

export function originOf(model: FittedModel, data: EventLog, request: DrawRequest & { elapsed?: number }): Origin {
  const { space } = model;
  if (!space) {
    throw new InputError(
      `This ${model.name} model says nothing of positions. Fit ${modelsThatAnswer("space", "or")} to data that have them.`,
    );
  }
  const place = findSequences(data, request.sequence === undefined ? undefined : [request.sequence]).slice(-1);
  const { histories, warnings } = historiesOf(model, data, place, request);
  const sequence = data.sequences[place[0]];
  const first = request.at === undefined ? sequence.times.length : countBefore(sequence.times, request.at, true);
  return {
    ...histories[0],
    space,
    warnings,
    later: (until, most = Infinity) =>
      Array.from(
        { length: Math.max(0, Math.min(most, countBefore(sequence.times, until, true) - first)) },
        (_, index) => placedEvent(sequence.times[first + index], sequence, first + index, data),
      ),
  };
}

/** Event `index` of some columns, in names and not indices. What is missing is left out. */
export function placedEvent(
  time: number,
  { marks, positions = [], magnitudes }: Omit<NextEvents, "waits">,
  index: number,
  names: { marks: string[]; space?: Space },
): PlacedEvent {
  const position = positions.map((axis) => axis[index]);
  const magnitude = magnitudes?.[index] ?? Number.NaN;
  const where = names.space?.kind === "places" ? { place: names.space.places[position[0]] } : { position };
  return {
    time,
    mark: names.marks[marks[index]],
    ...(!position.some(Number.isNaN) && where),
    ...(!Number.isNaN(magnitude) && { magnitude }),
  };
}

/** Calls `use` with the model, set to the sampler that the request names, if it names one. */
export async function withSampler<Result>(
  model: FittedModel,
  { sampler, steps }: DrawRequest,
  use: (model: FittedModel) => Promise<Result>,
): Promise<Result> {
  if (sampler === undefined && steps === undefined) return use(model);
  const { denoiser } = model.process;
  if (!denoiser) {
    throw new InputError(
      `Only ${modelsThatAnswer("denoise", "or")} has a choice of sampler and steps, and this model is ${model.name}. Leave them out.`,
    );
  }
  const process = await denoiser.withSampler({ sampler, steps });
  return use({ ...model, process }).finally(() => process.dispose());
}
