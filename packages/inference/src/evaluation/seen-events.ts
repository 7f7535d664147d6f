import { type EventLog, scoredSpan, UNIT_MILLISECONDS } from "@aftershock/events";

export const REMEMBERED_EVENTS = 512;
/** A smaller overlap than this may be a coincidence of rounded times. */
const NOTABLE_SHARE = 0.1;

/** The least hashes of a log's events, ascending: a random sample of them that any other log can be matched against. */
export function rememberEvents(log: EventLog): number[] {
  return [...new Set(hashEvents(log).sort().subarray(0, REMEMBERED_EVENTS))];
}

/** Says so if a refitted model is scored on events that it learned from. */
export function seenEventsWarning(remembered: number[], log: EventLog): string | undefined {
  const known = new Set(remembered);
  const highest = remembered.at(-1) ?? 0;
  const sample = hashEvents(log).filter((hash) => hash <= highest);
  const share = sample.filter((hash) => known.has(hash)).length / sample.length;
  if (sample.length > 0 && share < NOTABLE_SHARE) return undefined;
  const events = share === 1 ? "these events" : `about ${Math.round(20 * share) * 5}% of these events`;
  const seen = sample.length === 0 ? "may have seen these events" : `has seen ${events}`;
  return (
    `The model was refitted to all of its data, and ${seen} in training. ` +
    "Scores on seen events are too good. For honest ones, see those that the fit reported."
  );
}

/** A hash of each scored event's time with the two before it, which stays the same when a stream is cut or extended. */
function hashEvents({ sequences, clock }: EventLog): Uint32Array {
  const unit = clock.kind === "date" ? UNIT_MILLISECONDS[clock.unit] : undefined;
  const hashes: number[] = [];
  const times = new Float64Array(3);
  const words = new Uint32Array(times.buffer);
  for (const sequence of sequences) {
    const first = scoredSpan(sequence)?.first ?? Infinity;
    times.fill(0);
    sequence.times.forEach((time, event) => {
      times.copyWithin(0, 1)[2] = unit ? Math.round(time * unit) : time;
      if (event >= first) hashes.push(words.reduce(mix, 0));
    });
  }
  return Uint32Array.from(hashes);
}

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word ^ (word >>> 15), 0x9e3779b1);
  return Math.imul(product ^ (product >>> 16), 0x85ebca6b) + 1;
}
