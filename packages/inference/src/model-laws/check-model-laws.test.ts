import { type IntensityModel, intensityProcess, markProbabilities, maximizeLikelihood } from "@aftershock/models";
import { defineModel, type ModelDefinition, type ModelSpec, modelRegistry } from "@aftershock/process";
import { expect, it, onTestFinished } from "vitest";
import { prepareSplits, train } from "../fitting/train";
import { type BrokenLawsError, checkModelLaws, findBrokenLaws, MODEL_LAWS } from "./check-model-laws";
import { quickRequest } from "./quick-request";
import { burstyLog, splitInOrder } from "./sample-logs";

type Fault = (sound: IntensityModel<number>, spec: ModelSpec<unknown>) => Partial<IntensityModel<number>>;

/** A rate that depends on whether the last mark was the first one, with neither a compensator nor a sampler. */
function switching(fault: Fault = () => ({})): ModelDefinition {
  const build = (spec: ModelSpec<unknown>, logRates: number[], probabilities: number[]) => {
    const sound: IntensityModel<number> = {
      marks: probabilities.length,
      begin: () => 0,
      after: (_, mark) => Math.min(mark, 1),
      intensity: (_, state) => probabilities.map((share) => (share * Math.exp(logRates[state])) / spec.scaling.meanGap),
    };
    return intensityProcess({ ...sound, ...fault(sound, spec) });
  };
  return defineModel({
    name: "hawkes",
    title: "Switching rate",
    summary: "Its name is taken, which must not matter to the laws.",
    async fit(context) {
      const probabilities = markProbabilities(context.train);
      const logRates = await maximizeLikelihood(context, {
        start: [0, 0],
        lower: [-5, -5],
        upper: [5, 5],
        process: (trial) => build(context.spec, trial, probabilities),
      });
      return { facts: { logRates, probabilities } };
    },
    restore: (spec, { facts }) => build(spec, facts?.logRates as number[], facts?.probabilities as number[]),
  });
}

it("passes a model that gives only intensities, and leaves the registry as it was", async () => {
  const before = modelRegistry.all();
  expect(await checkModelLaws(switching())).toEqual(Object.keys(MODEL_LAWS));
  expect(modelRegistry.all()).toEqual(before);
});

async function brokenBy(definition: ModelDefinition): Promise<string[]> {
  const error = await checkModelLaws(definition).catch((thrown: BrokenLawsError) => thrown);
  return "broken" in error ? error.broken.map(({ law }) => law) : [];
}

it("fails a sampler of another law and an answer that the process cannot give, and nothing else", async () => {
  const uniform = switching((_, spec) => ({ sampleWait: (random) => random.uniform() * spec.scaling.meanGap }));
  expect(await brokenBy({ ...uniform, answers: ["predict", "explain"] })).toEqual([
    "draws samples that follow its own density",
    "can give the answers that it lists",
  ]);
});

it.each<[string, Fault]>([
  ["has a density that integrates to 1, or reports the mass that is lost", () => ({ compensator: (wait) => 3 * wait })],
  [
    "shifts its log-likelihood by −log c when times are multiplied by c",
    ({ marks }) => ({ intensity: () => Array(marks).fill(1), compensator: (wait) => marks * wait }),
  ],
])("notices a model that breaks the law that it %s", async (law, fault) => {
  modelRegistry.add({ ...switching(fault), name: "faulty" });
  onTestFinished(() => modelRegistry.remove("faulty"));
  const parts = splitInOrder(burstyLog(12, 18));
  const request = quickRequest("faulty");
  const { model } = await train(prepareSplits(parts), request);
  const subject = { model, request, parts, history: parts.test.sequences[0] };
  expect(await findBrokenLaws({ [law]: MODEL_LAWS[law] }, subject)).toMatchObject([
    { law, reason: expect.stringContaining("was expected") },
  ]);
});
