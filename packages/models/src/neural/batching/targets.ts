import type { EventSequence } from "@aftershock/events";
import type { ModelSpec } from "@aftershock/process";
import type { Steps, Targets } from "../network";
import { type Chunk, countWaits } from "./chunks";
import { gatherSteps, openingSteps, SHORTEST_WAIT, stepTime } from "./steps";

export interface Batch {
  chunks: Chunk[];
  steps: Steps;
  targets: Targets;
}

export function gatherBatch(chunks: Chunk[], spec: ModelSpec<unknown>): Batch {
  const steps = gatherSteps(chunks, spec);
  return { chunks, steps, targets: gatherTargets(chunks, steps, spec) };
}

/** The scored events of some chunks: their waits, less those that end with a window. */
export function countScoredEvents(chunks: Chunk[]): number {
  return countWaits(chunks) - chunks.filter(endsQuietly).length;
}

/** What follows each scored step of the chunks that `steps` was gathered from. */
function gatherTargets(chunks: Chunk[], steps: Steps, { scaling, space }: ModelSpec<unknown>): Targets {
  const count = countWaits(chunks);
  const events = countScoredEvents(chunks);
  const targets: Targets = {
    rows: new Int32Array(count),
    waits: new Float32Array(count),
    marks: new Int32Array(events),
    limits: new Float32Array(events),
  };
  let nextEvent = 0;
  let nextQuiet = events;
  for (const [index, { sequence, from, scored, to }] of chunks.entries()) {
    const end = sequence.window?.end ?? Number.POSITIVE_INFINITY;
    const opening = openingSteps(sequence);
    for (let step = scored; step < to; step++) {
      const event = step + 1 - opening;
      const observed = event < sequence.times.length;
      const target = observed ? nextEvent++ : nextQuiet++;
      const since = stepTime(sequence, step);
      targets.rows[target] = index * steps.length + step - from;
      const wait = ((observed ? sequence.times[event] : end) - since) / scaling.meanGap;
      targets.waits[target] = Math.max(wait, SHORTEST_WAIT);
      if (!observed) continue;
      targets.marks[target] = sequence.marks[event];
      targets.limits[target] = Math.max((end - since) / scaling.meanGap, SHORTEST_WAIT);
    }
  }
  if (space)
    targets.positions = Array.from({ length: space.dimensions }, (_, axis) =>
      atEvents(chunks, (s) => s.positions?.[axis]),
    );
  if (steps.magnitudes) targets.magnitudes = atEvents(chunks, (s) => s.magnitudes);
  return targets;
}

function endsQuietly({ sequence, to }: Chunk): boolean {
  return to - openingSteps(sequence) === sequence.times.length;
}

/** A per-event column at the scored events of some chunks, in the order of their targets; NaN where it is absent. */
export function atEvents(chunks: Chunk[], column: (sequence: EventSequence) => Float64Array | undefined): Float64Array {
  const cells = new Float64Array(countScoredEvents(chunks)).fill(Number.NaN);
  let next = 0;
  for (const chunk of chunks) {
    const first = chunk.scored + 1 - openingSteps(chunk.sequence);
    const count = countScoredEvents([chunk]);
    cells.set(column(chunk.sequence)?.subarray(first, first + count) ?? [], next);
    next += count;
  }
  return cells;
}
