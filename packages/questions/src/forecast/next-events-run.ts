import { InputError } from "@aftershock/base";
import { formatTime } from "@aftershock/events";
import {
  checkNextEventsRequest,
  forecastNextEvents,
  formatNextEvents,
  horizonOf,
  withNextEvents,
} from "@aftershock/inference";
import type { InputOf } from "../question";
import type { QuestionContext, Steps } from "../steps";
import { assumedEvents } from "./scenario";
import type { ForecastResult, forecastQuestion } from "./schema";

type Input = InputOf<typeof forecastQuestion>;
export type CountsInput = Input & { horizon: number };

/** Gives the steps that count events a horizon where the input has none, and adds the next events to their answer. */
export function addingNextEvents<Part, Output>(
  counting: Steps<CountsInput, Part, Output, ForecastResult>,
): Steps<Input, Part, Output, ForecastResult> {
  return {
    ...counting,
    check: (input) => {
      checkNextEventsRequest(input);
      counting.check?.({ ...input, horizon: input.horizon ?? 1 });
    },
    size: undefined,
    fitRequest: undefined,
    plan: async (context) => counting.plan(await withHorizon(context)),
    runPart: async (part, context) => counting.runPart(part, await withHorizon(context)),
    merge: async (outputs, context) => {
      const counted = await withHorizon(context);
      const answer = await counting.merge(outputs, counted);
      const { input, seed } = context;
      if (input.events === undefined) return answer;
      const { forecasts, samples, clock } = answer.result;
      const request = {
        ...input,
        events: input.events,
        seed,
        samples,
        sequences: forecasts.map(({ sequence }) => sequence),
      };
      const drawn = await forecastNextEvents(await context.model(), await assumedEvents(counted), request, context);
      const dated = drawn.map((each) => formatNextEvents(each, (time) => formatTime(time, clock)));
      return { ...answer, result: withNextEvents(answer.result, dated, input) };
    },
  };
}

async function withHorizon(context: QuestionContext<Input>): Promise<QuestionContext<CountsInput>> {
  const { input, seed, models, model, events } = context;
  if (input.events !== undefined && models === 0) {
    throw new InputError('--events needs a model. Make one with "aftershock fit DATA --out FILE", or give --horizon.');
  }
  const horizon = input.horizon ?? (await horizonOf(await model(), await events(), { ...input, seed }));
  return { ...context, input: { ...input, horizon } };
}
