import { createHash } from "node:crypto";
import { type EventLog, type EventSequence, pickEvents } from "@aftershock/events";
import { FieldError } from "@aftershock/store";
import { z } from "zod";

/** Ties are told from repeats among this many of a stream's latest distinct events. */
const MOST_RECENT = 1000;
const MOST_REPEATS = 1_000_000;

const cursorSchema = z.object({
  header: z.string().optional(),
  /** A hash of the values of each recent event, and how often the stream has had it. The latest come last. */
  recent: z.array(z.tuple([z.string(), z.int().min(1)])).max(MOST_RECENT),
});

/** What must be known of a stream's earlier lines to read further ones. The client keeps it, so any server can go on. */
export type LineCursor = z.output<typeof cursorSchema>;

export function parseCursor(text: string): LineCursor {
  try {
    return cursorSchema.parse(JSON.parse(text));
  } catch {
    throw new FieldError("cursor", "Pass the cursor as `appendLines` gave it, or leave it out.");
  }
}

/**
 * Each known event cancels one incoming copy, so an event that ties with an earlier line of its own stream would be taken
 * for a repeat. This adds those earlier copies to the log again, to be cancelled in its place.
 */
export function withEarlierTies(
  log: EventLog,
  earlier: LineCursor["recent"],
): { log: EventLog; repeats: number; recent: LineCursor["recent"] } {
  const unsent = new Map(earlier);
  const recent = new Map(earlier);
  let repeats = 0;
  const sequences = log.sequences.map((sequence) => {
    const picked: number[] = [];
    for (let index = 0; index < sequence.times.length; index++) {
      picked.push(index);
      if (sequence.ids?.[index]) continue;
      const hash = hashOf(log, sequence, index);
      const copies = unsent.get(hash) ?? 0;
      repeats += copies;
      if (repeats > MOST_REPEATS) throw new FieldError("cursor", "Too many events are alike. Pass --all-new.");
      for (let copy = 0; copy < copies; copy++) picked.push(index);
      unsent.delete(hash);
      const count = recent.get(hash) ?? 0;
      recent.delete(hash);
      recent.set(hash, count + 1);
    }
    return { ...sequence, ...pickEvents(sequence, picked) };
  });
  return { log: { ...log, sequences }, repeats, recent: [...recent].slice(-MOST_RECENT) };
}

function hashOf({ marks, space }: EventLog, sequence: EventSequence, index: number): string {
  const position = sequence.positions?.map((axis) =>
    space?.kind === "places" ? space.places[axis[index]] : axis[index],
  );
  const values = [
    sequence.id,
    sequence.times[index],
    marks[sequence.marks[index]],
    sequence.magnitudes?.[index],
    position,
  ];
  return createHash("sha256").update(JSON.stringify(values)).digest("base64url").slice(0, 11);
}
