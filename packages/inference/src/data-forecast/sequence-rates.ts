import { countBefore, type EventSequence } from "@aftershock/events";
import { countBetween } from "./pooled-stream";

/** What sequences like each of these went on to do at earlier origins. */
export interface SequenceRates {
  /** Each sequence's expected count. */
  means: Float64Array;
  /** The variance of a sequence's count over its mean. */
  dispersion: number;
  /** The shares of the marks that followed each mark, for sequences whose last it is. */
  marksAfter(mark: number | undefined): Float64Array;
  /** Sequences that began within a horizon of an earlier origin: their share of its events, and their own. */
  newcomers: { share: number; eventsEach: number; marks: Float64Array };
}

/** A sequence's own rate is averaged over these numbers of horizons. */
const MEMORIES = [2, 8, 32, 128];
const MOST_ORIGINS = 40;
const MOST_CASES = 400_000;
const HALF_LIFE_ORIGINS = 12;
/** A kind of sequence departs from the wider kind as far as it holds more than this many expected events. */
const PRIOR_EVENTS = 10;

interface Case {
  /** The count that the sequence's own past suggests. */
  own: number;
  /** By how long it has been quiet, and by that and its last mark. */
  kinds: [number, number];
}

/**
 * Learns from all sequences how a sequence's own rate, its quiet time and its last mark bear on its next count, so that
 * a case that has closed expects nothing and a busy one goes on. Each sequence is given as it stood at its origin.
 */
export function sequenceRates(
  sequences: EventSequence[],
  origins: number[],
  horizon: number,
  markCount: number,
): SequenceRates {
  const originCount = Math.max(3, Math.min(MOST_ORIGINS, Math.floor(MOST_CASES / sequences.length)));
  const events = sequences.reduce((total, { times }) => total + times.length, 0);
  const cases: (Case & { count: number; weight: number })[] = [];
  const following = new Map<number, Float64Array>();
  const all = new Float64Array(markCount);
  const fresh = { events: 0, sequences: 0, marks: new Float64Array(markCount) };
  for (const [index, sequence] of sequences.entries()) {
    const { times, marks } = sequence;
    for (const mark of marks) all[mark] += 1 / events;
    for (let back = 1; back <= originCount; back++) {
      const origin = origins[index] - back * horizon;
      const weight = 2 ** (-back / HALF_LIFE_ORIGINS);
      const count = countBetween(times, origin, origin + horizon);
      const seen = countBefore(times, origin, true);
      const isNew = startOf(sequence) > origin;
      const last = marks[seen - 1] ?? -1;
      const tally = isNew ? fresh.marks : (following.get(last) ?? new Float64Array(markCount));
      for (let event = seen; event < seen + count; event++) tally[marks[event]] += weight;
      if (isNew) {
        fresh.events += weight * count;
        fresh.sequences += weight;
        break;
      }
      following.set(last, tally);
      cases.push({ ...caseOf(sequence, origin, horizon), count, weight });
    }
  }

  const pools = [0, 1].map(() => new Map<number, { count: number; own: number }>());
  for (const { kinds, count, own, weight } of cases) {
    for (const [depth, kind] of kinds.entries()) {
      const pool = pools[depth].get(kind) ?? { count: 0, own: 0 };
      pools[depth].set(kind, pool);
      pool.count += weight * count;
      pool.own += weight * own;
    }
  }
  const meanOf = ({ kinds, own }: Case): number =>
    own *
    kinds.reduce((wider, kind, depth) => {
      const pool = pools[depth].get(kind) ?? { count: 0, own: 0 };
      return (pool.count + PRIOR_EVENTS * wider) / (pool.own + PRIOR_EVENTS);
    }, 1);
  const sums = { squares: 2 * PRIOR_EVENTS, means: PRIOR_EVENTS, counts: 0 };
  for (const one of cases) {
    sums.squares += one.weight * (one.count - meanOf(one)) ** 2;
    sums.means += one.weight * meanOf(one);
    sums.counts += one.weight * one.count;
  }
  const sharesOf = (tally: Float64Array | undefined): Float64Array => {
    const total = tally?.reduce((sum, count) => sum + count, 0) ?? 0;
    return all.map((share, mark) => ((tally?.[mark] ?? 0) + share) / (total + 1));
  };
  return {
    means: Float64Array.from(sequences, (sequence, index) => meanOf(caseOf(sequence, origins[index], horizon))),
    dispersion: Math.max(1.05, sums.squares / sums.means),
    marksAfter: (mark) => sharesOf(following.get(mark ?? -1)),
    newcomers: {
      share: Math.min(0.999, fresh.events / (fresh.events + sums.counts)) || 0,
      eventsEach: fresh.events / fresh.sequences || 1,
      marks: sharesOf(fresh.marks),
    },
  };
}

export function startOf({ times, window }: EventSequence): number {
  return Math.min(times[0] ?? Infinity, window?.start ?? Infinity);
}

function caseOf(sequence: EventSequence, origin: number, horizon: number): Case {
  const { times, marks } = sequence;
  const seen = countBefore(times, origin, true);
  const age = (origin - startOf(sequence)) / horizon;
  const rates = MEMORIES.map(
    (memory) => (seen - countBefore(times, origin - memory * horizon)) / Math.min(memory, Math.max(age, 0.25)),
  );
  const own = (rates.reduce((total, rate) => total + rate, 0) + 0.5 / (age + 1)) / rates.length;
  const quiet = (origin - (times[seen - 1] ?? startOf(sequence))) / horizon;
  const band = Math.max(-4, Math.min(8, Math.floor(Math.log2(quiet)))) + 4;
  // Young sequences, short ones and long ones fare differently.
  const kind = 4 * band + Number(age < 1) + 2 * Number(seen >= 20);
  return { own, kinds: [kind, kind + 64 * (1 + (marks[seen - 1] ?? -1))] };
}
