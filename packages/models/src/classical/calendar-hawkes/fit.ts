import { type EventLog, scoredSpan } from "@aftershock/events";
import { sum } from "@aftershock/numerics";
import type { FitContext, ModelState } from "@aftershock/process";
import { estimateCalendarEffects, type FittedEffects, observationOf, RateFactor } from "@aftershock/process/covariates";
import { fitBySolver, storedVector } from "../fit-by-solver";
import { countTraining, UNSEEN_COUNT } from "../training-counts";
import { holdStable, Ladder } from "./ladder";
import { rungLikelihood, sumRungs } from "./likelihood";
import type { CalendarHawkesOptions } from "./options";
import { learnCalendar, observedExposure, restoreCalendar, withFactor } from "./stored-calendar";

const RUNG_RATIO = 4;
/** The shortest and longest memories that there can be, as powers of that ratio in mean gaps. */
const LOWEST_RUNG = -9;
const HIGHEST_RUNG = 9;
/** The events that each level is credited with beforehand, so that it can follow a change that training never saw. */
const LEVEL_PRIOR = 0.5;

export async function fitCalendarHawkes(context: FitContext<CalendarHawkesOptions>): Promise<ModelState> {
  const { spec, train, validation, warn } = context;
  const counts = countTraining(train);
  const { effects, factor } = learnEffects(context);
  const calendar = await learnCalendar(train, spec.options.period, warn, factor);
  const model = withFactor(await restoreCalendar(calendar, spec.clock), factor);
  const exposure = train.sequences
    .map(scoredSpan)
    .reduce(
      (total, span) =>
        total + (span ? observedExposure(model, train.unobserved ?? [], span.start, span.end - span.start) : 0),
      0,
    );
  const rate = counts.events / (exposure || counts.exposure);
  const ladder = new Ladder(memoriesOf(train, rate, counts.longest), rate);
  const markCounts = counts.byMark.map((count) => count + UNSEEN_COUNT);
  const shares = markCounts.map((count) => count / (counts.events + UNSEEN_COUNT * markCounts.length));
  const sums = sumRungs(train, ladder, model, shares);
  const held = validation && sumRungs(validation, ladder, model, shares);

  const rungs = ladder.memories.length;
  const priors = ladder.memories.map((_, rung) => (ladder.isLevel(rung) ? LEVEL_PRIOR : 0));
  const informationAt = (weights: Float64Array): Float64Array => {
    const information = new Float64Array(rungs * rungs);
    rungLikelihood(sums, weights, undefined, information);
    for (const [rung, prior] of priors.entries())
      information[rung * rungs + rung] += 1 + (prior && prior / weights[rung] ** 2);
    return information;
  };
  const fitted = await fitBySolver(context, {
    start: new Float64Array(rungs).fill(1 / rungs),
    lower: priors.map((prior) => (prior > 0 ? 1e-6 : 0)),
    iterations: spec.options.iterations,
    lossOffset: -sums.constant / sums.events,
    objective: (weights, gradient) => {
      let value = rungLikelihood(sums, weights, gradient);
      for (const [rung, prior] of priors.entries()) {
        if (prior > 0) value += prior * Math.log(weights[rung]);
        // What the priors add to the count of events is charged to all rungs alike, so that the mean rate stays.
        const pull = (prior && prior / weights[rung]) - (sum(priors) * sums.masses[rung]) / sums.events;
        value -= (sum(priors) * sums.masses[rung] * weights[rung]) / sums.events;
        gradient[rung] = -(gradient[rung] + pull) / sums.events;
      }
      return -value / sums.events;
    },
    curvatureAt: async (weights) => ({
      blocks: [{ indices: [...weights.keys()], matrix: informationAt(weights).map((entry) => entry / sums.events) }],
    }),
    validate: held && ((weights) => (rungLikelihood(held, holdStable(weights)) + held.constant) / held.events),
  });
  return {
    arrays: {
      memories: storedVector(ladder.memories.slice(1)),
      weights: storedVector(holdStable(fitted)),
      masses: storedVector(sums.masses),
      information: storedVector(informationAt(fitted)),
      rate: storedVector(Float64Array.of(rate)),
      markCounts: storedVector(markCounts),
    },
    facts: { calendar, ...(effects && { effects }) },
  };
}

function learnEffects({ spec, train }: FitContext<CalendarHawkesOptions>): {
  effects?: FittedEffects;
  factor?: RateFactor;
} {
  const { covariates: terms, clock, options } = spec;
  const table = train.covariates;
  if (!terms || !table) return {};
  const effects = estimateCalendarEffects({ table, terms, observation: observationOf(train) }, clock, options.period);
  return { effects, factor: new RateFactor(table, terms, effects) };
}

/** From the shortest gaps that are not rare to the length of the longest sequence. */
function memoriesOf({ sequences }: EventLog, rate: number, longest: number): Float64Array {
  const rungOf = (length: number): number => Math.round(Math.log(length * rate) / Math.log(RUNG_RATIO));
  const gaps = new Float64Array(1 - LOWEST_RUNG);
  for (const { times } of sequences) {
    for (let event = 1; event < times.length; event++) {
      gaps[Math.max(LOWEST_RUNG, Math.min(0, rungOf(times[event] - times[event - 1]))) - LOWEST_RUNG]++;
    }
  }
  let lowest = 0;
  while (lowest < -LOWEST_RUNG && sum(gaps, 0, lowest + 1) < 0.02 * sum(gaps)) lowest++;
  const first = lowest + LOWEST_RUNG;
  const last = Math.max(1, Math.min(HIGHEST_RUNG, rungOf(longest / 2)));
  return Float64Array.of(
    Infinity,
    ...Array.from({ length: last - first + 1 }, (_, rung) => RUNG_RATIO ** (first + rung) / rate),
  );
}
