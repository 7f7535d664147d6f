import { countBefore, type EventSequence, YEAR_DAYS } from "@aftershock/events";
import { dot } from "@aftershock/numerics";
import { Decays } from "../decays";
import { parentIn } from "../lineage";
import type { EtasValues } from "../values";
import { PRIOR } from "./priors";
import { Productivity } from "./productivity";
import { findShocks, rarityOf } from "./shocks";

/** The sequence's rate is tabulated for a change of decay of minus this, none and plus this. */
export const DECAY_STEP = 0.15;
/** The likelihood reads at most this many events before the main shock, and from it on. The others count through them. */
const MOST_READ = { before: 100, sequence: 300 };
/** After each shock the rate is integrated over stretches that grow by this factor. */
const STRETCH_RATIO = 1.5;
/** Without magnitudes, the sequence is the events of this many mean gaps. */
const PLAIN_SEQUENCE = 50;
const SHARE_SAMPLE = 48;

/** An earlier event with a productivity of its own. Its time counts from the origin, and so is not positive. */
export interface Shock {
  event: number;
  time: number;
  magnitude: number;
  /** The prior's, of the offspring that the catalogue's region records. */
  productivity: number;
  /** How much of that is a generic sequence's, and not the fitted model's. */
  genericShare: number;
  /** The blindness that the prior expects at the pivot's age. */
  blindness: number;
}

/** The fitted rate at one event, or its integral over one stretch of time, by where it comes from. */
export interface Reading {
  time: number;
  /** For an event, how many it stands for; for a stretch, how long it is. */
  weight: number;
  /** From the events before the main shock. */
  earlier: number;
  /** From the sequence's smaller events, for each change of decay. */
  secondary: number[];
  /** Of an event with a magnitude. */
  rarity?: number;
}

/** A group of earlier events, as the state of each decay at the origin. */
export interface Ancestors {
  first: number;
  end: number;
  states: Float64Array;
  /** The mean share of their offspring that the catalogue's region records. */
  recorded: number;
}

/** What a history says of the sequence in progress. */
export interface Evidence {
  history: EventSequence;
  now: number;
  day: number;
  decays: Decays;
  productivity: Productivity;
  shocks: Shock[];
  earlier: Ancestors;
  sequence: Ancestors;
  /** The events of the year before the main shock, and how long that was observed. */
  before: { events: Reading[]; length: number };
  events: Reading[];
  stretches: Reading[];
  /** The productivity of one of the history's events, or 0 for one of `shocks`. */
  productivityOf(event: number): number;
}

/** What a change of decay does to each decay's height. */
export function tiltsOf({ lifetimes }: Decays, change: number, day: number): Float64Array {
  return lifetimes.map((lifetime) => ((PRIOR.pivot * day) / lifetime) ** change);
}

/** One pass over the history. Unless it `adapts`, all its events are `earlier` ones. */
export function gatherEvidence(
  values: EtasValues,
  history: EventSequence,
  { now, day, adapts }: { now: number; day: number; adapts: boolean },
): Evidence {
  const { times, magnitudes } = history;
  const law = values.magnitudes;
  const opening = history.window?.start ?? times[0] ?? now;
  const large = adapts ? findShocks(history, law, now, day) : [];
  const start = times[large[0]] ?? (adapts ? Math.max(opening, now - PLAIN_SEQUENCE * values.meanGap) : now);
  const split = large[0] ?? countBefore(times, start, true);
  const decays = new Decays(values);
  const productivity = new Productivity(values, decays, day, adapts);
  const productivityOf = (event: number): number => (large.includes(event) ? 0 : productivity.of(magnitudes?.[event]));
  const group = (first: number, end: number): Ancestors => ({
    first,
    end,
    states: new Float64Array(decays.size),
    recorded: recordedShare(values, history, first, end),
  });
  const earlier = group(0, split);
  const sequence = group(split, times.length);
  const heights = [-DECAY_STEP, 0, DECAY_STEP].map((change) =>
    tiltsOf(decays, change, day).map((tilt, term) => tilt * decays.heights[term]),
  );
  const readingOf = (time: number, weight: number, of = [earlier.states, sequence.states]): Reading => ({
    time: time - now,
    weight,
    earlier: earlier.recorded * dot(of[0], decays.heights),
    secondary: heights.map((tilted) => sequence.recorded * dot(of[1], tilted)),
  });

  let clock = Math.min(opening, start);
  const integrals = [earlier, sequence].map(() => new Float64Array(decays.size));
  const advance = (time: number): void => {
    decays.pass(time - clock);
    const { left, gone, lifetimes } = decays;
    for (const [which, { states }] of (time > start ? [earlier, sequence] : [earlier]).entries()) {
      if (time > start)
        for (let term = 0; term < left.length; term++)
          integrals[which][term] += states[term] * gone[term] * lifetimes[term];
      for (let term = 0; term < left.length; term++) states[term] *= left[term];
    }
    clock = time;
  };
  const stretches: Reading[] = [];
  const plan = planStretches([start, ...large.slice(1).map((event) => times[event]), now], values.c);
  const closeStretches = (until: number): void => {
    for (let next = plan[stretches.length]; next && next.end <= until; next = plan[stretches.length]) {
      advance(next.end);
      stretches.push(readingOf(next.middle, next.weight, integrals));
      for (const integral of integrals) integral.fill(0);
    }
  };

  const levelStart = Math.max(opening, start - YEAR_DAYS * day);
  const firstRead = adapts ? countBefore(times, levelStart, true) : times.length;
  const firstOwn = split + Math.min(1, large.length);
  const before = { events: [] as Reading[], length: adapts ? start - levelStart : 0 };
  const events: Reading[] = [];
  const weights = new Map([
    ...evenSample(firstRead, split, MOST_READ.before),
    ...evenSample(firstOwn, times.length, MOST_READ.sequence),
  ]);
  for (let event = 0; event < times.length; event++) {
    if (event >= split && clock < start) advance(start);
    closeStretches(times[event]);
    advance(times[event]);
    const weight = weights.get(event);
    if (weight !== undefined) {
      const magnitude = magnitudes?.[event] ?? Number.NaN;
      const rarity = law.isSeismic && magnitude <= 10 ? rarityOf(magnitude, law) : undefined;
      (event < split ? before.events : events).push({ ...readingOf(clock, weight), rarity });
    }
    const { states } = event < split ? earlier : sequence;
    const own = productivityOf(event);
    for (let term = 0; term < states.length; term++) states[term] += own;
  }
  if (clock < start) advance(start);
  closeStretches(now);
  advance(now);
  const shocks = large.map((event) => shockOf(values, productivity, history, event, now));
  return {
    history,
    now,
    day,
    decays,
    productivity,
    shocks,
    earlier,
    sequence,
    before,
    events,
    stretches,
    productivityOf,
  };
}

function shockOf(
  values: EtasValues,
  productivity: Productivity,
  history: EventSequence,
  event: number,
  now: number,
): Shock {
  const law = values.magnitudes;
  const magnitude = history.magnitudes?.[event] ?? law.least;
  const { time, recorded } = parentIn(values, history, event, now);
  const { fitted, generic } = productivity.ofShock(magnitude);
  return {
    event,
    time,
    magnitude,
    productivity: (fitted + generic) * (recorded?.share ?? 1),
    genericShare: generic / (fitted + generic),
    blindness: 10 ** (magnitude - PRIOR.completeness - law.least) / law.shareFrom(law.least),
  };
}

/** Stretches between ascending `edges`, short just after each edge, with Gauss's point and weight in the log of the age. */
function planStretches(edges: number[], c: number): { end: number; middle: number; weight: number }[] {
  const stretches = [];
  const first = c / 10;
  for (const [index, from] of edges.slice(0, -1).entries()) {
    const length = edges[index + 1] - from;
    for (let age = 0; age < length; ) {
      const next = Math.min(length, Math.max(first, STRETCH_RATIO * age));
      const middle = age > 0 ? Math.sqrt(age * next) : next / 2;
      const weight = age > 0 ? middle * Math.log(next / age) : next;
      stretches.push({ end: next < length ? from + next : edges[index + 1], middle: from + middle, weight });
      age = next;
    }
  }
  return stretches;
}

/** At most `most` of the events [first, end), evenly spaced, each with the number that it stands for. */
function evenSample(first: number, end: number, most: number): [event: number, weight: number][] {
  const length = Math.max(0, Math.min(most, end - first));
  const weight = (end - first) / length;
  return Array.from({ length }, (_, place) => [first + Math.floor((place + 0.5) * weight), weight]);
}

function recordedShare(values: EtasValues, history: EventSequence, first: number, end: number): number {
  const shares = evenSample(first, end, SHARE_SAMPLE).map(
    ([event]) => parentIn(values, history, event, 0).recorded?.share ?? 1,
  );
  return shares.length > 0 ? shares.reduce((total, share) => total + share) / shares.length : 1;
}
