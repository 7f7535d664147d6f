import { type IntensityModel, intensityProcess, markProbabilities, maximizeLikelihood } from "@aftershock/models";
import { defineModel, type ModelDefinition, type ModelSpec, modelRegistry } from "@aftershock/process";
import { expect, it } from "vitest";
import { type BrokenLawsError, checkModelLaws, MODEL_LAWS } from "./check-model-laws";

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

it("fails a compensator that is not the intensity's integral, and a rate that ignores the unit of time", async () => {
  const careless = switching(({ marks }) => ({ intensity: () => Array(marks).fill(1), compensator: (wait) => wait }));
  expect(await brokenBy(careless)).toEqual(
    expect.arrayContaining([
      "has a density that integrates to 1, or reports the mass that is lost",
      "shifts its log-likelihood by −log c when times are multiplied by c",
    ]),
  );
});
