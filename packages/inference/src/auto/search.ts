import { type EventLog, splitData } from "@aftershock/events";
import { argMax } from "@aftershock/numerics";
import type { FitContext, ModelDefinition, ModelState } from "@aftershock/process";
import { findModel, scoredEvents } from "@aftershock/process";
import { logRecordedUntil } from "../forecasting/observed";
import { effectsAmong } from "./effects";
import { type Member, packMembers, unpackMembers } from "./members";
import { chooseWeights } from "./mixture-weights";
import { type Entry, shortlist } from "./shortlist";
import { bestWithin, end, optionsOf, type SearchContext, type Trial, Trials } from "./trials";

export interface AutoOptions {
  budget: number;
  mixture: boolean;
  space: boolean;
}

/** The shares of their epochs after which the weaker half of the networks are dropped. */
const RUNGS = [0.12, 0.3];
const LEAST_SURVIVORS = 3;
/** After the last rung, a network is dropped if it is this many nats per event behind the best classical model. */
const LARGEST_DEFICIT = 0.1;
const MOST_REPEATS = 6;
/** Fits from other seeds go on while a round of them adds this many nats to the total validation log-likelihood. */
const LEAST_GAIN = 1.5;

/** Successive halving over the models that suit the data, then the best mixture of those that are left. */
export async function search(models: readonly ModelDefinition[], given: FitContext<AutoOptions>): Promise<ModelState> {
  const context = { ...given, ...withValidation(given) };
  const { options } = given.spec;
  const trials = new Trials(context);
  if (given.initial) {
    await refit(trials, models, given.initial, given.seed);
    return chooseMembers(trials, options, context);
  }

  const { entries, skipped } = shortlist(models, context.train, options, given.spec);
  for (const entry of entries) trials.add(entry, given.seed);
  for (const entry of skipped) end(trials.add(entry, given.seed), "skipped", "too slow for the budget");
  // The validation scores of spatial networks include the positions, so they cannot be ranked with the others.
  const networks = trials.all
    .slice(0, entries.length)
    .filter(({ entry }) => entry.definition.neural && !placesEvents(entry));
  for (const trial of trials.all.filter(({ entry }) => !entry.definition.neural)) await finish(trials, trial);
  const survivors = await halveSuccessively(trials, networks);
  for (const trial of [...survivors, ...trials.all]) await finish(trials, trial);
  if (options.mixture) await refitFromOtherSeeds(trials, survivors, context);
  const state = chooseMembers(trials, options, context);
  if (context.train === given.train) return state;
  return { ...state, facts: { ...state.facts, trainedUntil: logRecordedUntil(context.train) } };
}

/** With no validation part, one is cut from the training data; with too little even for that, they serve as both. */
function withValidation({ train, validation, warn }: FitContext<AutoOptions>): {
  train: EventLog;
  validation: EventLog;
} {
  if (validation) return { train, validation };
  const parts = splitData({ log: train }, "85/15/0");
  if (!parts.validation || [parts.train, parts.validation].some((log) => scoredEvents(log).count === 0)) {
    return { train, validation: train };
  }
  warn("There is no validation part, so auto held out 15% of the training data to choose a model.");
  return { train: parts.train, validation: parts.validation };
}

function placesEvents({ definition }: Entry): boolean {
  return definition.answers.includes("space");
}

async function finish(trials: Trials, trial: Trial): Promise<void> {
  await trials.advance(trial);
  await trials.score(trial);
}

/** Returns the networks that are not dropped, the most promising first. */
async function halveSuccessively(trials: Trials, entered: Trial[]): Promise<Trial[]> {
  const classical = trials.all.filter(({ entry }) => !entry.definition.neural);
  const bestClassical = Math.max(...classical.map(({ record }) => record.validationLogLikelihood ?? -Infinity));
  let remaining = entered;
  for (const share of RUNGS) {
    const epochsOf = (trial: Trial): number => Math.ceil(share * Number(optionsOf(trial).epochs));
    const scoreOf = (trial: Trial): number => Math.max(bestWithin(trial, epochsOf(trial)), -Number.MAX_VALUE);
    for (const trial of remaining) await trials.advance(trial, epochsOf(trial));
    const ranked = remaining.toSorted((a, b) => scoreOf(b) - scoreOf(a));
    remaining = ranked
      .slice(0, Math.max(LEAST_SURVIVORS, Math.ceil(ranked.length / 2)))
      .filter((trial) => share !== RUNGS.at(-1) || scoreOf(trial) > bestClassical - LARGEST_DEFICIT);
    for (const trial of ranked)
      if (!remaining.includes(trial) && trial.record.outcome === "running") end(trial, "dropped");
  }
  return remaining;
}

/** Fits the surviving networks again from other seeds. Their errors differ, so a mixture of them beats any one. */
async function refitFromOtherSeeds(trials: Trials, survivors: Trial[], { seed, spec }: SearchContext): Promise<void> {
  let planned = trials.all.reduce((total, { entry, terms }) => total + (terms ? entry.seconds : 0), 0);
  let before = mixtureOf(trials.all, true);
  const useful = survivors.filter((trial) => (before.weights.get(trial) ?? 0) > 0.1);
  for (let round = 1; round * useful.length <= MOST_REPEATS && useful.length > 0; round++) {
    for (const { entry, record } of useful) {
      planned += entry.seconds;
      if (planned > 0.8 * spec.options.budget || (!trials.isReplaying && record.seconds > trials.secondsLeft)) return;
      await finish(trials, trials.add(entry, seed + round));
    }
    const after = mixtureOf(trials.all, true);
    if (after.logLikelihood < before.logLikelihood + LEAST_GAIN) return;
    before = after;
  }
}

/** A warm start keeps the earlier choice of models, trains each on from where it was, and weighs them again. */
async function refit(
  trials: Trials,
  models: readonly ModelDefinition[],
  earlier: ModelState,
  seed: number,
): Promise<void> {
  unpackMembers(earlier).forEach(({ model, options, state }, index) => {
    const definition = models.find(({ name }) => name === model);
    if (!definition) return;
    const defaults = definition.options.parse({});
    const changed = Object.entries(options).filter(([name, value]) => value !== defaults[name]);
    trials.add({ definition, options: Object.fromEntries(changed), seconds: 0 }, seed + index, state);
  });
  for (const trial of trials.all) await finish(trials, trial);
}

function mixtureOf(trials: Trial[], mayMix: boolean): { weights: Map<Trial, number>; logLikelihood: number } {
  const scored = trials.filter(({ terms }) => terms);
  const best = scored[argMax(scored.map(({ record }) => record.validationLogLikelihood ?? -Infinity))];
  const eligible = mayMix ? scored : [best];
  const { weights, logLikelihood } = chooseWeights(eligible.flatMap(({ terms }) => (terms ? [terms] : [])));
  return { weights: new Map(eligible.map((trial, index) => [trial, weights[index]])), logLikelihood };
}

function chooseMembers({ all }: Trials, { mixture }: AutoOptions, { spec, warn }: SearchContext): ModelState {
  const spaceScore = ({ record }: Trial): number => record.validationSpaceLogLikelihood ?? -Infinity;
  const totalScore = (trial: Trial): number =>
    spaceScore(trial) + (mixture ? 0 : (trial.record.validationLogLikelihood ?? 0));
  const [spatial] = all
    .filter((trial) => trial.terms && spaceScore(trial) > -Infinity)
    .sort((a, b) => totalScore(b) - totalScore(a));
  const { weights } = mixtureOf(spatial && !mixture ? [spatial] : all, mixture);

  const members: Member[] = [];
  for (const trial of all) {
    const { record, state } = trial;
    record.weight = weights.get(trial) ?? 0;
    if (!state || (record.weight === 0 && trial !== spatial)) continue;
    record.outcome = "chosen";
    if (record.note && !trial.ranOutOfTime) warn(`${record.model}: ${record.note}`);
    members.push({
      model: record.model,
      options: optionsOf(trial),
      weight: record.weight,
      places: trial === spatial,
      state,
    });
  }
  if (all.some(({ ranOutOfTime }) => ranOutOfTime)) {
    warn("auto ran out of time before it had tried all that it planned to. A larger budget may find a better model.");
  }
  if (spec.attributes && !members.some(({ model }) => findModel(model).readsAttributes)) {
    warn("The chosen model does not read attributes: no neural model that does was tried, or did better.");
  }
  const scoreOf = ({ record }: Trial): number => record.validationLogLikelihood ?? -Number.MAX_VALUE;
  const ranked = all.toSorted((a, b) => scoreOf(b) - scoreOf(a)).map(({ state }) => state);
  return packMembers(members, { candidates: all.map(({ record }) => record), ...effectsAmong(ranked) });
}
