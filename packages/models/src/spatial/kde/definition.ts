import { pacer } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import { addScaled, dot, sum } from "@aftershock/numerics";
import { defineModel, type FitContext, type ModelDefinition, type ModelState } from "@aftershock/process";
import { z } from "zod";
import { fitBySolver, iterationsOption, storedValues, storedVector } from "../../classical/fit-by-solver";
import { countScored, countTraining } from "../../classical/training-counts";
import { wholeNumber } from "../../neural/options";
import { clusterProcess, sharesOf } from "../cluster-process";
import { Frame, NARROWEST_KERNEL } from "../frame";
import { refusePlaces, spaceOf } from "../needs";
import { KdeLikelihood } from "./likelihood";
import { KdeState } from "./process";

const options = z.strictObject({
  window: wholeNumber(1, 100_000, 256, "How many of the latest events each carry a kernel."),
  iterations: iterationsOption,
});

export const kde: ModelDefinition<typeof options> = defineModel({
  name: "kde",
  title: "Conditional kernel density",
  summary: "Events come at a constant rate, and fall near recent ones: Gaussian kernels whose weights fade with age.",
  options,
  objectives: ["mle"],
  needs: { positions: true },
  answers: ["predict", "forecast", "parameters", "space"],
  neural: false,
  auto: [{ rank: 20, cost: 50 }],
  refuse: refusePlaces("kde"),
  fit,
  async restore(spec, state) {
    const { meanGap } = spec.scaling;
    const frame = new Frame(spaceOf(spec), storedValues(state, "frame", Frame.size(spaceOf(spec))));
    const rates = storedValues(state, "rates", spec.marks.length);
    const [logBandwidth, logMemory, backgroundShare] = storedValues(state, "kernel", 3);
    const bandwidth = Math.exp(logBandwidth);
    const memory = meanGap * Math.exp(logMemory);
    const rate = sum(rates);
    return clusterProcess({
      markCount: rates.length,
      frame,
      empty: new KdeState({ frame, rates, window: spec.options.window, bandwidth, memory, backgroundShare }),
      parameters: {
        rates: [...rates],
        bandwidths: Array.from(frame.scales, (scale) => scale * bandwidth),
        memory,
        backgroundShare,
      },
      closedForms: (size) => ({
        moments: () => ({
          probabilities: new Float64Array(size * rates.length).map((_, cell) => rates[cell % rates.length] / rate),
          meanWaits: new Float64Array(size * rates.length).fill(1 / rate),
        }),
      }),
    });
  },
});

async function fit(context: FitContext<z.output<typeof options>>): Promise<ModelState> {
  const { train, validation, spec } = context;
  const pause = pacer(context.signal);
  const numbers = Frame.measure(train);
  const frame = new Frame(spaceOf(spec), numbers);
  const counts = countTraining(train);
  const rates = sharesOf(counts).map((share) => (share * counts.events) / counts.exposure);
  const scorer = (log: EventLog) => {
    const { events, byMark, exposure } = countScored(log);
    const likelihood = new KdeLikelihood(log, frame, spec.scaling.meanGap, spec.options.window);
    const rest = dot(byMark, rates.map(Math.log)) - sum(rates) * exposure - likelihood.events * frame.logVolume;
    return { events, likelihood, rest };
  };
  const own = scorer(train);
  const held = validation && scorer(validation);
  const kernel = await fitBySolver(context, {
    start: Float64Array.of(Math.log(0.1), Math.log(30), 0.3),
    lower: Float64Array.of(Math.log(NARROWEST_KERNEL), Math.log(0.01), 1e-4),
    upper: Float64Array.of(Math.log(10), Math.log(1e6), 1),
    iterations: spec.options.iterations,
    tolerance: 1e-7,
    async objective(point, gradient) {
      const slopes = new Float64Array(3);
      const value = await own.likelihood.at(point, slopes, pause);
      addScaled(gradient, -1 / own.events, slopes);
      return -value / own.events;
    },
    lossOffset: -own.rest / own.events,
    validate:
      held &&
      (async (point) => ((await held.likelihood.at(point, new Float64Array(3), pause)) + held.rest) / held.events),
  });
  return { arrays: { frame: storedVector(numbers), rates: storedVector(rates), kernel: storedVector(kernel) } };
}
