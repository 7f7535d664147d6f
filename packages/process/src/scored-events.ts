import { createHash } from "node:crypto";
import { type EventLog, type EventSequence, type ScoredSpan, scoredSpan } from "@aftershock/events";

/** The scored events of a log, numbered from 0 in the order of its sequences. */
export interface ScoredEvents {
  /** The sequences that have something to score, with their spans and the numbers of their first scored events. */
  sequences: EventSequence[];
  spans: ScoredSpan[];
  offsets: number[];
  count: number;
}

export function scoredEvents(log: EventLog): ScoredEvents {
  const scored: ScoredEvents = { sequences: [], spans: [], offsets: [], count: 0 };
  for (const sequence of log.sequences) {
    const span = scoredSpan(sequence);
    if (!span) continue;
    scored.sequences.push(sequence);
    scored.spans.push(span);
    scored.offsets.push(scored.count);
    scored.count += sequence.times.length - span.first;
  }
  return scored;
}

/** Each mark's share of a log's events. */
export function markShares({ sequences, marks }: EventLog): number[] {
  const counts = new Int32Array(marks.length);
  for (const { marks: own } of sequences) for (let event = 0; event < own.length; event++) counts[own[event]]++;
  const total = counts.reduce((sum, count) => sum + count, 0);
  return Array.from(counts, (count) => count / Math.max(total, 1));
}

const MOST_BLOCKS = 400;
const ENOUGH_SEQUENCES = 30;

/**
 * Gives each scored event the number of its block. Blocks are the units that bootstraps and paired tests resample, so
 * they should be nearly independent: whole sequences where there are enough, and otherwise long runs of events.
 */
export function assignBlocks({ offsets, count }: Pick<ScoredEvents, "offsets" | "count">): Uint16Array {
  const starts = new Set(offsets);
  const bySequence = starts.size >= ENOUGH_SEQUENCES;
  const least = Math.ceil(Math.max(count / MOST_BLOCKS, bySequence ? 1 : Math.sqrt(count) / 2));
  const most = bySequence ? Math.max(least, count / 10) : least;
  const blocks = new Uint16Array(count);
  for (let event = 0, block = 0, size = 0; event < count; event++, size++) {
    if (size >= most || (size >= least && starts.has(event))) [block, size] = [block + 1, 0];
    blocks[event] = block;
  }
  return blocks;
}

/** Ends the fingerprint of an evaluation whose log-likelihood covers positions too. */
export const SPACE_SUFFIX = "+space";

/** Begins the fingerprint of an evaluation whose log-likelihood covers the ends of sequences too. */
export const ENDS_PREFIX = "ends:";

/** A digest of the scored events and spans. The order of `marks` and the names of sequences do not enter it. */
export function fingerprint({ sequences, spans }: ScoredEvents, marks: string[]): string {
  // Marks are numbered in the order in which they first come.
  const used: string[] = [];
  const ranks = new Int32Array(marks.length).fill(-1);
  const ranked = sequences.map((sequence, index) => {
    const own = sequence.marks.slice(spans[index].first);
    for (let event = 0; event < own.length; event++) {
      if (ranks[own[event]] < 0) ranks[own[event]] = used.push(marks[own[event]]) - 1;
      own[event] = ranks[own[event]];
    }
    return own;
  });
  const hash = createHash("sha256").update(JSON.stringify(used));
  sequences.forEach((sequence, index) => {
    const { first, start, end } = spans[index];
    hash.update(Float64Array.of(start, end, sequence.times.length - first));
    hash.update(sequence.times.subarray(first));
    hash.update(ranked[index]);
  });
  return hash.digest("hex").slice(0, 16);
}
