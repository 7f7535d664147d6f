import { pacer, parseOptions, Random } from "@aftershock/base";
import { countBefore } from "@aftershock/events";
import { type FitContext, findModel, type ModelState } from "@aftershock/process";
import { refitState } from "../fitting/refit";
import type { Candidate } from "../fitting/results";
import { growPaths } from "../forecasting/grow-paths";
import { remembered } from "../prediction/histories";
import { effectsAmong } from "./effects";
import { type Member, packMembers, unpackMembers } from "./members";

type Context = FitContext<Record<string, unknown>>;

/** A model explodes if a quarter of its paths hold this many times the events of the busiest like stretch of the data. */
const TRIAL = { paths: 24, meanGaps: 100, factor: 5, mostEvents: 2000 };
const MOST_STREAMS = 4;

/**
 * Fits each of the chosen models again, with the same options and weight. The new events can make one explosive, and
 * no held-out score is left to show that, so such a model gives way to the others, or to the best classical candidate.
 */
export async function refitMembers(context: Context, chosen: ModelState): Promise<ModelState> {
  const candidates = (chosen.facts?.candidates ?? []) as Candidate[];
  const refitted: Member[] = [];
  const stable: Member[] = [];
  for (const [index, member] of unpackMembers(chosen).entries()) {
    const own = contextOf(context, member, index);
    const state = await refitState(
      findModel(member.model),
      { ...own, initial: context.initial && member.state },
      member.state,
    );
    refitted.push({ ...member, state });
    if (member.places || !(await explodes(member.model, own, state))) stable.push({ ...member, state });
  }
  const effects = effectsAmong([...refitted.map(({ state }) => state), chosen]);
  if (stable.length === refitted.length) return packMembers(refitted, { candidates, ...effects });
  if (!stable.some(({ weight }) => weight > 0)) stable.push(...(await stableSubstitute(context, candidates)));
  const total = stable.reduce((sum, { weight }) => sum + weight, 0);
  if (total === 0) return packMembers(refitted, { candidates, ...effects });

  const names = (members: Member[]): string => [...new Set(members.map(({ model }) => model))].join(" and ");
  const dropped = refitted.filter(({ state }) => !stable.some((member) => member.state === state));
  context.warn(
    `${names(dropped)} became explosive, so the saved model is ${names(stable)} alone. ` +
      "The scores are those of the first choice.",
  );
  const members = stable.map((member) => ({ ...member, weight: member.weight / total }));
  return packMembers(members, { candidates: withChoice(candidates, members), ...effects });
}

function contextOf(context: Context, { model, options }: Pick<Member, "model" | "options">, index: number): Context {
  return {
    ...context,
    spec: { ...context.spec, options: parseOptions(findModel(model).options, options, model) },
    seed: context.seed + index,
    initial: undefined,
    onEpoch: (report) => context.onEpoch({ ...report, stage: model }),
    warn: (message) => context.warn(`${model}: ${message}`),
  };
}

async function stableSubstitute(context: Context, candidates: Candidate[]): Promise<Member[]> {
  const score = ({ validationLogLikelihood }: Candidate): number => validationLogLikelihood ?? -Number.MAX_VALUE;
  const isPlain = (model: string): boolean => !findModel(model).neural && !findModel(model).answers.includes("space");
  const others = candidates.filter(({ model, outcome }) => outcome === "finished" && isPlain(model));
  for (const candidate of others.sort((a, b) => score(b) - score(a))) {
    const own = contextOf(context, candidate, 0);
    const state = await findModel(candidate.model).fit(own);
    if (await explodes(candidate.model, own, state)) continue;
    return [{ model: candidate.model, options: own.spec.options, weight: 1, places: false, state }];
  }
  return [];
}

/** The list of candidates, with those that stand for `members` as the chosen ones. */
function withChoice(candidates: Candidate[], members: Member[]): Candidate[] {
  const unmatched = [...members];
  const byChoice = candidates.toSorted((a, b) => Number(b.outcome === "chosen") - Number(a.outcome === "chosen"));
  const weights = new Map<Candidate, number>();
  for (const candidate of byChoice) {
    const given = Object.entries(candidate.options);
    const at = unmatched.findIndex(
      ({ model, options }) => model === candidate.model && given.every(([name, value]) => options[name] === value),
    );
    if (at >= 0) weights.set(candidate, unmatched.splice(at, 1)[0].weight);
  }
  return candidates.map((candidate): Candidate => {
    const weight = weights.get(candidate);
    if (weight !== undefined) return { ...candidate, outcome: "chosen", weight };
    if (candidate.outcome !== "chosen") return candidate;
    return { ...candidate, outcome: "finished", weight: 0, note: "explosive once refitted" };
  });
}

/** Simulates on from the end of the longest stream. Many short sequences end before an explosion could matter. */
async function explodes(name: string, { spec, train, seed, signal }: Context, state: ModelState): Promise<boolean> {
  if (train.sequences.length > MOST_STREAMS) return false;
  const stream = train.sequences.reduce((longest, each) => (each.times.length > longest.times.length ? each : longest));
  const { times } = stream;
  const { meanGap } = spec.scaling;
  const horizon = TRIAL.meanGaps * meanGap;
  const busiest = times.reduce((most, time, event) => Math.max(most, countBefore(times, time + horizon) - event), 0);
  const mostEvents = TRIAL.factor * Math.max(busiest, TRIAL.meanGaps);
  if (mostEvents > TRIAL.mostEvents) return false;
  const process = await findModel(name).restore(spec, state);
  try {
    const model = { process, marks: spec.marks, clock: spec.clock, meanGap };
    const history = remembered(model, stream, times.length, times.length);
    const growth = { history, elapsed: 0, paths: TRIAL.paths, horizon, mostEvents };
    const capped = await growPaths(model, { ...growth, random: new Random(seed), pace: pacer(signal), onEvent() {} });
    return capped.length >= TRIAL.paths / 4;
  } finally {
    process.dispose();
  }
}
