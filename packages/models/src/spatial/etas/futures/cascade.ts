import type { Random } from "@aftershock/base";
import { countAtMost } from "@aftershock/numerics";
import type { Future, FutureRequest } from "@aftershock/process";
import type { EtasValues } from "../values";
import { blindnessAt, type Departure } from "./departure";
import { EventQueue } from "./event-queue";
import type { Evidence } from "./evidence";
import type { Placer } from "./places";
import { chanceListed } from "./shocks";
import type { Source } from "./sources";

/** Events of a lesser rarity all have the fitted productivity, since their differences would average out. */
const LEAST_VARIED_RARITY = 3;
/** The share of events that a lesser blindness hides is not worth computing. */
const LEAST_BLINDNESS = 0.03;

/** How simulated events get their magnitudes and their offspring. */
export interface Breeding {
  /** The factor on the b-value. */
  slope: number;
  /** The running sums of each decay's offspring for a productivity of 1. */
  offspring: Float64Array;
}

/** All that one future is drawn from. */
export interface Cascade {
  sources: Source[];
  /** Outside the sequence in progress, and in it. */
  breeding: [usual: Breeding, sequence: Breeding];
  departure: Departure;
  /** The deviation of the logarithm of a large event's productivity. */
  variety: number;
}

/**
 * Draws a future as a branching process, in time order: each event queues all its offspring when it comes. So the cost
 * of an event does not depend on the history, and a longer horizon only adds events.
 */
export function drawCascade(
  values: EtasValues,
  evidence: Evidence,
  cascade: Cascade,
  { horizon, mostEvents, random, placing }: FutureRequest,
  placer: Placer,
): Future {
  const { sources, breeding, departure } = cascade;
  const { lifetimes } = evidence.decays;
  const law = values.magnitudes;
  const queue = new EventQueue();
  const expect = (time: number, cause: number): void => {
    if (time <= horizon) queue.push(time, cause);
  };
  for (const [index, source] of sources.entries()) expect(source.after(0, random), -1 - index);

  const waits: number[] = [];
  const marks: number[] = [];
  const magnitudes: number[] = [];
  const causes: number[] = [];
  const ofSequence: boolean[] = [];
  let isBlind = departure.blindness > 0 && evidence.shocks.length > 0;
  while (queue.size > 0 && waits.length < mostEvents) {
    const { time, cause } = queue;
    queue.shift();
    if (cause < 0) expect(sources[-1 - cause].after(time, random), cause);
    const isOfSequence = cause < 0 ? sources[-1 - cause].isOfSequence : ofSequence[cause];
    const { slope, offspring } = breeding[Number(isOfSequence)];
    const rank = random.uniform();
    if (isBlind) {
      const blind: number = blindnessAt(evidence, departure, time);
      isBlind = blind > LEAST_BLINDNESS;
      if (random.uniform() > chanceListed(blind, rank)) continue;
    }
    const rarity = -Math.log(rank) / slope;
    const magnitude = law.isKnown ? law.atShare(Math.exp(-rarity)) : undefined;
    const event = waits.push(time) - 1;
    marks.push(drawMark(values, magnitude, random));
    causes.push(cause);
    ofSequence.push(isOfSequence);
    if (magnitude !== undefined) magnitudes.push(magnitude);

    const variety = law.isKnown && rarity > LEAST_VARIED_RARITY ? cascade.variety : 0;
    const luck = variety > 0 ? Math.exp(variety * (random.normal() - variety / 2)) : 1;
    const total = offspring[offspring.length - 1];
    const expected = luck * total * evidence.productivity.of(magnitude);
    for (let left = expected - random.exponential(); left > 0; left -= random.exponential()) {
      expect(time + lifetimes[countAtMost(offspring, total * random.uniform())] * random.exponential(), event);
    }
  }
  return {
    waits: Float64Array.from(waits),
    marks: Int32Array.from(marks),
    ...(law.isKnown && { magnitudes: Float64Array.from(magnitudes) }),
    ...(placing && { positions: placer.place(causes, magnitudes, sources, placing) }),
    isCapped: queue.size > 0,
  };
}

function drawMark({ magnitudes, shares }: EtasValues, magnitude: number | undefined, random: Random): number {
  if (shares.length === 1) return 0;
  return (magnitude === undefined ? undefined : magnitudes.markOf(magnitude)) ?? random.categorical(shares);
}
