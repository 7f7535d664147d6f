import { InputError, Random } from "@aftershock/base";
import { type FitContext, type ModelState, objectiveRegistry } from "@aftershock/process";
import { loadBackend, tf } from "@aftershock/tensor";
import { z } from "zod";
import { objectiveWarnings, scoreMatchingOptions } from "../score-matching";
import { cutIntoChunks, packByLength, planTraining, shuffleIntoBatches } from "./batching/chunks";
import { countScoredEvents, gatherBatch } from "./batching/targets";
import type { BuildNetwork, Network } from "./network";
import type { ObjectiveDefinition } from "./objectives/define-objective";
import type { Objective } from "./objectives/objective";
import { scoreMatching } from "./objectives/score-matching";
import type { TrainingOptions } from "./options";
import { Parameters } from "./training/parameters";
import { type TrainingTask, train } from "./training/trainer";

type Options = TrainingOptions & { integrationPoints?: number };

/** Validation draws the same points after every epoch, so their error hardly affects which epoch is best. */
const VALIDATION_POINTS = 10;
const VALIDATION_ROWS = 2048;
const SCORE_MATCHING = ["wsm", "sm", "dsm"];

/** Trains a network by the context's objective. Whatever that is, epochs are compared by held-out log-likelihood. */
export async function fitNetwork<Given extends Options>(
  build: BuildNetwork<Given>,
  context: FitContext<Given>,
): Promise<ModelState> {
  await loadBackend();
  const { spec, seed } = context;
  const { chunks, size } = planTraining(context.train.sequences, spec.options);
  const events = countScoredEvents(chunks);
  if (events === 0) {
    throw new InputError("The training data has no event to score. Give longer sequences, or an observation window.");
  }
  const stored = context.resume ?? context.initial;
  const parameters = new Parameters(stored ? { arrays: stored.arrays } : { seed });
  try {
    const network = build({ spec, parameters, train: context.train });
    const objective = chooseObjective(network, parameters, context);
    const task: TrainingTask = {
      parameters,
      steps(random) {
        const batches = shuffleIntoBatches(chunks, size, random);
        return batches.map((members) => () => {
          const batch = gatherBatch(members, spec);
          const { state } = network.encoder.encode({ ...batch.steps, random });
          // Dividing by the batch's own count would give the events of short sequences more weight.
          return tf.mul(objective(state, batch, random), batches.length / events);
        });
      },
      lossOffset: context.objective === "mle" ? Math.log(spec.scaling.meanGap) : 0,
      validate: validator(network, context),
    };
    return await train(task, spec.options, context);
  } finally {
    parameters.dispose();
  }
}

function chooseObjective(
  { head }: Network,
  parameters: Parameters,
  { objective, spec, train, warn }: FitContext<Options>,
): Objective {
  const points = spec.options.integrationPoints ?? 1;
  const likelihoodLoss: Objective = (state, { targets }, random) =>
    head.loss?.(state, targets, { points, random }) ?? tf.neg(head.logLikelihood(state, targets, { points, random }));
  if (objective === "mle") return likelihoodLoss;

  const { loss }: ObjectiveDefinition = objectiveRegistry.find(objective);
  if (loss) {
    return (state, batch, random) => {
      const given = { tf, head, state, targets: batch.targets, weights: parameters.variables, spec, random };
      const value = loss({ ...given, likelihoodLoss: () => likelihoodLoss(state, batch, random) });
      if (value instanceof tf.Tensor && value.rank === 0) return value;
      throw new InputError(`"loss" of the objective ${objective} must return a scalar tensor.`);
    };
  }
  if (head.loss && !SCORE_MATCHING.includes(objective)) return likelihoodLoss;
  if (!SCORE_MATCHING.includes(objective) || !head.intensityJet)
    throw new InputError(`This model cannot be fitted by ${objective}. Use mle.`);
  for (const warning of objectiveWarnings(objective, train)) warn(warning);
  const options = z.object(scoreMatchingOptions).parse(spec.options);
  return scoreMatching(objective, head.intensityJet, options, spec.scaling.meanGap);
}

/** The log-likelihood per scored event, in the data's units. */
function validator(
  { encoder, head }: Network,
  { spec, validation, seed }: FitContext<Options>,
): TrainingTask["validate"] {
  const { chunkLength, context, integrationPoints = 0 } = spec.options;
  const chunks = cutIntoChunks(validation?.sequences ?? [], { chunkLength: 4 * chunkLength, context: 4 * context });
  const events = countScoredEvents(chunks);
  if (events === 0) return undefined;
  const batches = packByLength(chunks, VALIDATION_ROWS);
  return async (pause) => {
    const sampling = {
      points: Math.max(VALIDATION_POINTS, integrationPoints),
      random: new Random(seed, 0),
      isValidation: true,
    };
    let total = 0;
    for (const members of batches) {
      await pause();
      const { steps, targets } = gatherBatch(members, spec);
      total += tf.tidy(() => head.logLikelihood(encoder.encode(steps).state, targets, sampling).dataSync()[0]);
    }
    return total / events - Math.log(spec.scaling.meanGap);
  };
}
