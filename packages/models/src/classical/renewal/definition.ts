import type { EventLog } from "@aftershock/events";
import { mean, standardDeviation, sum } from "@aftershock/numerics";
import type { FitContext, ModelDefinition, ModelSpec, ModelState, PointProcess } from "@aftershock/process";
import { defineModel, logLikelihood, scoredEvents } from "@aftershock/process";
import { z } from "zod";
import { storedValues, storedVector } from "../fit-by-solver";
import { countTraining, UNSEEN_COUNT } from "../training-counts";
import { renewalProcess } from "./process";

const options = z.strictObject({});

/** Equal gaps would otherwise take the likelihood to infinity. */
const LEAST_DEVIATION = 0.005;
const LEAST_GAPS = 3;

export const renewal: ModelDefinition<typeof options> = defineModel({
  name: "renewal",
  title: "Renewal process",
  summary: "Each gap is drawn afresh from one log-normal law. It suits schedules, heartbeats and other regular events.",
  options,
  objectives: ["mle"],
  answers: ["predict", "forecast", "parameters"],
  neural: false,
  auto: [{ rank: 5, cost: 1, leastEvents: 8, mostLogGapDeviation: 0.6 }],
  fit,
  restore: async (spec, state) => processOf(spec, state),
});

async function fit({ spec, train, validation, onEpoch, signal }: FitContext<object>): Promise<ModelState> {
  signal?.throwIfAborted();
  const counts = countTraining(train).byMark.map((count) => count || UNSEEN_COUNT);
  const total = sum(counts);
  const logGaps = logGapsOf(train);
  // With next to no gaps, the law is the log-normal one that is nearest to a Poisson process's.
  const gaps =
    logGaps.length < LEAST_GAPS
      ? Float64Array.of(Math.LN2 * spec.scaling.meanGap, 1.28)
      : Float64Array.of(Math.exp(mean(logGaps)), Math.max(standardDeviation(logGaps), LEAST_DEVIATION));
  const state = { arrays: { gaps: storedVector(gaps), shares: storedVector(counts.map((count) => count / total)) } };
  const model = {
    process: processOf(spec, state),
    marks: spec.marks,
    clock: spec.clock,
    meanGap: spec.scaling.meanGap,
  };
  const validationLogLikelihood = validation && logLikelihood(model, validation);
  await onEpoch({ epoch: 1, epochs: 1, loss: -logLikelihood(model, train), validationLogLikelihood });
  return state;
}

function processOf({ marks, scaling }: ModelSpec<object>, state: ModelState): PointProcess {
  const [median, deviation] = storedValues(state, "gaps", 2);
  return renewalProcess({ median, deviation }, storedValues(state, "shares", marks.length), 1 / scaling.meanGap);
}

/** The logs of the whole gaps that end in scored events. */
function logGapsOf(log: EventLog): Float64Array {
  const { sequences, spans } = scoredEvents(log);
  const logGaps: number[] = [];
  sequences.forEach(({ times }, index) => {
    for (let event = Math.max(1, spans[index].first); event < times.length; event++) {
      if (times[event] > times[event - 1]) logGaps.push(Math.log(times[event] - times[event - 1]));
    }
  });
  return Float64Array.from(logGaps);
}
