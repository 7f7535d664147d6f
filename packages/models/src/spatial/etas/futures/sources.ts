import type { Random } from "@aftershock/base";
import type { EtasValues } from "../values";
import type { Departure } from "./departure";
import type { Ancestors, Evidence } from "./evidence";

/** A Poisson process of events whose parent is in the history, or that have none. */
export interface Source {
  /** Its first event after `time`, or Infinity. */
  after(time: number, random: Random): number;
  /** Whether its events and their descendants belong to the sequence in progress. */
  isOfSequence: boolean;
  /** A large shock's index in the history, or one decay of a group of ancestors. The background has neither. */
  parent?: number | { ancestors: Ancestors; term: number };
}

/** `tilts` are the factors on the decays of the sequence's smaller events. */
export function sourcesOf(values: EtasValues, evidence: Evidence, departure: Departure, tilts: Float64Array): Source[] {
  const { decays, earlier, sequence } = evidence;
  const rate = departure.level * values.rate;
  const background: Source = { isOfSequence: false, after: (time, random) => time + random.exponential() / rate };
  const fading = [earlier, sequence].flatMap((ancestors) =>
    Array.from(decays.lifetimes).flatMap((lifetime, term): Source | [] => {
      const isOfSequence = ancestors === sequence;
      const factor = isOfSequence ? departure.secondary * tilts[term] : 1;
      const total = factor * ancestors.recorded * ancestors.states[term] * decays.heights[term] * lifetime;
      if (!(total > 1e-9)) return [];
      const after = (time: number, random: Random): number => {
        const left = Math.exp(-time / lifetime) - random.exponential() / total;
        return left > 0 ? -lifetime * Math.log(left) : Infinity;
      };
      return { isOfSequence, after, parent: { ancestors, term } };
    }),
  );
  const { heights, c, p } = departure.shocks;
  const large = evidence.shocks.map(
    ({ event, time: start }, shock): Source => ({
      isOfSequence: true,
      parent: event,
      after: (time, random) => start + nextAftershock(time - start, heights[shock], { c, p, tau: values.tau }, random),
    }),
  );
  return [background, ...fading, ...large];
}

/** Inverts the integral of Omori's law with the taper held at its present value, and thins by what the taper loses. */
function nextAftershock(
  from: number,
  height: number,
  { c, p, tau }: Pick<EtasValues, "c" | "p" | "tau">,
  random: Random,
): number {
  for (let age = from; ; ) {
    const gain = (random.exponential() * (age + c) ** (p - 1) * Math.exp(age / tau)) / height;
    if (!(gain < Infinity) || (1 - p) * gain <= -1) return Infinity;
    const wait = (age + c) * Math.expm1(p === 1 ? gain : Math.log1p((1 - p) * gain) / (1 - p));
    age += wait;
    if (random.exponential() > wait / tau) return age;
  }
}
