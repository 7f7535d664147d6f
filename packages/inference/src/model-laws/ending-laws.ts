import { Random } from "@aftershock/base";
import { compensatorOf, drawWaitsAndMarks, logLikelihood, momentsOf } from "@aftershock/process";
import { fitStages } from "../cases/stages/fit-stages";
import { type FittedModel, restoreModel } from "../fitting/fitted-model";
import { loadModel, saveModel } from "../fitting/model-file";
import { predict } from "../prediction/predict";
import { ensureNear, type Laws, type Subject, withLawAfter } from "./probes";

const CHANCE = 0.4;
const SILENCE = 1.5;
const DRAWS = 400;

/** The subject's model, with sequences that end after each event with a fixed chance. The caller disposes of it. */
export function withEnds({ model, parts }: Subject): Promise<FittedModel> {
  const stages = { ...fitStages(parts.train), closing: [], ending: [{ leaf: CHANCE }] };
  return restoreModel({ ...model, ends: { stages, remainingTimeFrom: "stages" } }, model.state);
}

/** What must hold of any model whose sequences end. */
export const ENDING_LAWS: Laws = {
  "can end its sequences, and takes a silence as evidence of an end": async (subject) => {
    const { model, parts, history } = subject;
    const at = { rows: new Int32Array(1), waits: Float64Array.of(SILENCE) };
    const { survival, lost } = withLawAfter(model, history, (law) => ({
      survival: Math.exp(-compensatorOf(law, at, model)[0]),
      lost: momentsOf(law, model).lostMass[0],
    }));
    const silent = CHANCE + (1 - CHANCE) * survival;
    const ended = (CHANCE + (1 - CHANCE) * lost) / silent;

    const ending = await withEnds(subject);
    let loaded: FittedModel | undefined;
    try {
      const [prediction] = predict(ending, { ...parts.test, sequences: [history] }, { elapsed: SILENCE }).predictions;
      ensureNear("the chance of an end", [prediction.probabilityOfEnd ?? 0], [ended], { absolute: 5e-3 });
      withLawAfter(ending, history, (law) => {
        ensureNear("the compensator", compensatorOf(law, at, ending), [-Math.log(silent)], { relative: 1e-3 });
        const from = { rows: new Int32Array(DRAWS), waits: new Float64Array(DRAWS).fill(SILENCE) };
        const { waits } = drawWaitsAndMarks(law, from, new Float64Array(DRAWS).fill(Infinity), new Random(5), ending);
        ensureNear("the share of draws that end", [1 - waits.length / DRAWS], [ended], { absolute: 0.09 });
      });
      loaded = await loadModel(saveModel(ending));
      const log = { ...parts.test, sequences: [history] };
      const expected = logLikelihood(model, log) + Math.log(1 - CHANCE);
      ensureNear("the loaded model's log-likelihood", [logLikelihood(loaded, log)], [expected], { absolute: 5e-3 });
    } finally {
      ending.process.dispose();
      loaded?.process.dispose();
    }
  },
};
