import { counted, InputError, Random } from "@aftershock/base";
import { type EventSequence, periodBoundaries } from "@aftershock/events";
import { drawBinomial, drawGamma, mean } from "@aftershock/numerics";
import { type CountLayout, PathCounter, summarisePaths } from "../forecasting/path-counts";
import type { Forecast, ForecastRequest, TotalForecast } from "../forecasting/results";
import type { MagnitudePlan } from "../magnitudes/plan";
import { lawWith, stratifiedCounts } from "./count-law";
import { drawPaths, type PathPlan } from "./draw-paths";
import { markLifts } from "./mark-cycles";
import { markMix } from "./mark-mix";
import { type Outlook, type OutlookRequest, outlookOf, refusalOf } from "./outlook";
import { type SequenceRates, sequenceRates, startOf } from "./sequence-rates";
import { timeShares } from "./time-shares";

/** What all the forecasts of one request share. Sequences are as they stood at their origins, and index `marks`. */
export interface Setting extends Omit<OutlookRequest, "origin">, Pick<ForecastRequest, "by" | "busiest"> {
  sequences: EventSequence[];
  /** The places in `sequences` of those that were asked for, if some were. */
  chosen?: number[];
  /** Where the sequences are cases that end: how many events each of them expects. */
  caseEvents?: Float64Array;
  marks: string[];
  magnitudes?: MagnitudePlan;
  levels: number[];
  paths: number;
  warn(message: string): void;
  pace(): Promise<void>;
}

/** Up to this many sequences, each that has enough events gets a calendar and a level of its own. */
const FEW_SEQUENCES = 20;
const FEW_MARKS = 20;
/** In one stream of up to this many marks, the commonest get calendars of their own. */
const MOST_LIFTED_MARKS = 100;
const ENOUGH_EVENTS = 50;
const MOST_SEQUENCES = 5000;
/** Limits on the counts that are returned, on those that are held for all paths, and on the events of returned paths. */
const MOST_RETURNED_COUNTS = 200_000;
const MOST_HELD_COUNTS = 5e7;
const MOST_RETURNED_EVENTS = 2e6;

export async function forecastStream(outlook: Outlook, origin: number, setting: Setting): Promise<Forecast> {
  const [sequence] = setting.sequences;
  const layout = layoutOf(origin, setting, 1);
  const random = new Random(setting.seed, 1);
  const counts = outlook.scheduled ? outlook.totals : random.shuffle(outlook.totals.slice());
  const plan = { ...ownPlan(sequence, outlook, layout, setting), counts, scheduled: outlook.scheduled };
  return drawForecast(sequence.id, plan, layout, { ...setting, paths: pathsToKeep(mean(counts), setting) }, random);
}

/** Sequences that share a clock. Each path's total is dealt among them and those yet to begin, so that all add up. */
export async function forecastTogether(
  pooled: Outlook,
  origin: number,
  setting: Setting,
): Promise<{ forecasts: Forecast[]; total: TotalForecast }> {
  const { sequences, horizon, marks, samples, levels } = setting;
  const origins = sequences.map(() => origin);
  const rates = sequenceRates(sequences, origins, horizon, marks.length);
  const outlooks = sequences.map((sequence) => ownOutlook(sequence, origin, setting, pooled));
  const own =
    setting.caseEvents ?? rates.means.map((usual, index) => (outlooks[index] ? mean(outlooks[index].totals) : usual));
  const expected = mean(pooled.totals);
  const ofPresent = own.reduce((total, count) => total + count, 1e-12);
  // What open cases will not bring falls to new ones, and never to those that have closed.
  const newShare = setting.caseEvents ? Math.max(0, 1 - ofPresent / expected) : rates.newcomers.share;
  const scale = ((1 - newShare) * expected) / ofPresent;
  const means = [...own.map((count) => scale * count), newShare * expected];
  const listed = chooseListed(own, layoutOf(origin, setting, 1), setting);
  const layout = layoutOf(origin, setting, listed.size);
  const time = timeShares(pooled, layout);
  const total = new PathCounter({ ...layout, markFans: false }, samples);
  const paths = pathsToKeep(expected, setting);

  const random = new Random(setting.seed, 1);
  const left = random.shuffle(pooled.totals.slice());
  const last = means.findLastIndex((count) => count > 0);
  let rest = means.reduce((sum, count) => sum + count, 0);
  const forecasts = new Map<number, Forecast>();
  for (const [index, count] of means.entries()) {
    rest -= count;
    // A Dirichlet-multinomial draw, one sequence at a time.
    const counts = left.map((events) => {
      if (events === 0 || count === 0 || index === last) return index === last ? events : 0;
      const part = drawGamma(count / (rates.dispersion - 1), random);
      const others = drawGamma(Math.max(rest, 1e-12) / (rates.dispersion - 1), random);
      return drawBinomial(events, part + others > 0 ? part / (part + others) : count / (count + rest), random);
    });
    for (const [path, events] of counts.entries()) left[path] -= events;
    const sequence = sequences.at(index);
    const outlook = outlooks.at(index);
    const shared = {
      time,
      mix: sequence
        ? mixOf(sequence, count, rates, marks.length)
        : { shares: rates.newcomers.marks, concentration: 200 },
    };
    const plan = { ...(sequence && outlook ? ownPlan(sequence, outlook, layout, setting) : shared), counts };
    if (sequence && listed.has(index)) {
      forecasts.set(index, await drawForecast(sequence.id, plan, layout, { ...setting, paths }, random, total));
    } else {
      await drawPaths(plan, { ...layout, counters: [total], kept: 0 }, random, setting.pace);
    }
  }
  const { times, fan, ...summary } = summarisePaths([total.counted()], layout, levels);
  return {
    forecasts: [...listed].flatMap((index) => forecasts.get(index) ?? []),
    total: {
      ...summary,
      newSequences: (newShare * expected) / rates.newcomers.eventsEach,
      assumption: "The total is forecast from all the events together, so new sequences arrive as they have of late.",
    },
  };
}

/** Sequences that each have a clock of their own, and so an origin of their own and no total. */
export async function forecastApart(origins: number[], setting: Setting): Promise<Forecast[]> {
  const { sequences, horizon, marks, samples, clock } = setting;
  const longest = sequences.reduce((most, sequence, index) => Math.max(most, origins[index] - startOf(sequence)), 0);
  const events = sequences.reduce((total, { times }) => total + times.length, 0);
  const whole = { times: new Float64Array(Math.min(events, 100)), start: 0, end: longest, unobserved: [] };
  const refusal = refusalOf(whole, { ...setting, clock, origin: origins[0] });
  if (refusal) throw new InputError(refusal);
  if (longest < 3 * horizon)
    setting.warn("The sequences are short beside the horizon, so the intervals rest partly on assumption.");
  const rates = sequenceRates(sequences, origins, horizon, marks.length);
  if (setting.caseEvents) rates.means.set(setting.caseEvents);
  const listed = chooseListed(rates.means, layoutOf(origins[0], setting, 1), setting);
  const paths = pathsToKeep(
    [...listed].reduce((total, index) => total + rates.means[index], 0),
    setting,
  );
  const forecasts: Forecast[] = [];
  for (const index of listed) {
    const sequence = sequences[index];
    const layout = layoutOf(origins[index], setting, listed.size);
    const random = new Random(setting.seed, 1, index);
    const outlook = ownOutlook(sequence, origins[index], setting);
    const count = rates.means[index];
    const unsure = longest < 3 * horizon ? count ** 2 / (sequence.times.length + 1) : 0;
    const totals = outlook?.totals ?? stratifiedCounts(lawWith(count, rates.dispersion * count + unsure), samples);
    const counts = outlook?.scheduled ? totals : random.shuffle(totals.slice());
    const plan = outlook
      ? { ...ownPlan(sequence, outlook, layout, setting), scheduled: outlook.scheduled }
      : { time: timeShares(undefined, layout), mix: mixOf(sequence, count, rates, marks.length) };
    forecasts.push(await drawForecast(sequence.id, { ...plan, counts }, layout, { ...setting, paths }, random));
  }
  return forecasts;
}

function ownOutlook(sequence: EventSequence, origin: number, setting: Setting, pooled?: Outlook): Outlook | undefined {
  if (setting.sequences.length > FEW_SEQUENCES || sequence.times.length < ENOUGH_EVENTS) return undefined;
  const { end = origin, unobserved = [], covariates } = pooled?.stream ?? {};
  const stream = { times: sequence.times, start: startOf(sequence), end, unobserved, covariates };
  const request = { ...setting, origin };
  return refusalOf(stream, request) ? undefined : outlookOf(stream, request);
}

function ownPlan(
  sequence: EventSequence,
  outlook: Outlook,
  layout: CountLayout,
  setting: Setting,
): Omit<PathPlan, "counts"> {
  const time = timeShares(outlook, layout);
  const mix = markMix(sequence.times, sequence.marks, layout.marks.length, mean(outlook.totals));
  const isAlone = setting.sequences.length === 1 && layout.marks.length <= MOST_LIFTED_MARKS;
  return { time, mix, lifts: isAlone ? markLifts(sequence, mix, outlook, setting, time.edges) : undefined };
}

function mixOf(
  { times, marks }: EventSequence,
  expected: number,
  rates: SequenceRates,
  markCount: number,
): PathPlan["mix"] {
  if (times.length >= ENOUGH_EVENTS) return markMix(times, marks, markCount, expected);
  return { shares: rates.marksAfter(marks.at(-1)), concentration: 20 };
}

async function drawForecast(
  sequence: string,
  plan: PathPlan,
  layout: CountLayout,
  { samples, levels, paths: kept, pace }: Setting,
  random: Random,
  total?: PathCounter,
): Promise<Forecast> {
  // Most of thousands of sequences have ended, and one empty path says all of them.
  const isEmpty = plan.counts.every((count) => count === 0);
  const counter = new PathCounter(layout, isEmpty ? 1 : samples);
  const counters = total ? [counter, total] : [counter];
  const paths = await drawPaths(plan, { ...layout, counters, kept }, random, pace);
  await pace();
  return { sequence, ...summarisePaths([counter.counted()], layout, levels), paths, cappedPaths: 0 };
}

function layoutOf(
  from: number,
  { horizon, marks, by, clock, samples, magnitudes }: Setting,
  sequences: number,
): CountLayout {
  const boundaries = by && periodBoundaries(from, from + horizon, by, clock);
  const layout = {
    from,
    horizon,
    marks,
    markFans: sequences <= FEW_SEQUENCES && marks.length <= FEW_MARKS,
    boundaries,
    magnitudes,
  };
  if (countsIn(layout) <= MOST_RETURNED_COUNTS && countsIn(layout) * samples <= MOST_HELD_COUNTS) return layout;
  throw new InputError(
    `${counted(marks.length, "mark")} in ${counted((boundaries?.length ?? 2) - 1, "period")} on ${counted(samples, "path")} are too many to count. ` +
      "Take longer periods or fewer samples, or merge the rare marks.",
  );
}

function countsIn({ marks, boundaries }: CountLayout): number {
  return (marks.length + 1) * (boundaries?.length ?? 1);
}

/** The sequences that were asked for, or else all, or as many of the busiest as fit. */
function chooseListed(
  means: Float64Array,
  layout: CountLayout,
  { chosen, busiest: asked, warn }: Setting,
): Set<number> {
  const most = Math.min(asked ?? MOST_SEQUENCES, MOST_SEQUENCES, Math.floor(MOST_RETURNED_COUNTS / countsIn(layout)));
  const wanted = chosen ?? [...means.keys()];
  if (wanted.length <= most) return new Set(wanted);
  if (most !== asked)
    warn(
      `Of ${counted(wanted.length, "sequence")}, only the ${most.toLocaleString("en-US")} that expect the most events are listed. Name others with --sequence-id.`,
    );
  const busiest = new Set(wanted.toSorted((a, b) => means[b] - means[a]).slice(0, most));
  return new Set(wanted.filter((index) => busiest.has(index)));
}

function pathsToKeep(expected: number, { paths, warn }: Setting): number {
  const most = Math.floor(MOST_RETURNED_EVENTS / expected);
  if (paths > most)
    warn(
      `Only ${counted(most, "sample path")} can be returned, since each holds so many events. The counts use all paths.`,
    );
  return Math.min(paths, most);
}
