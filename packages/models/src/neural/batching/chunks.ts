import type { Random } from "@aftershock/base";
import { type EventSequence, scoredSpan } from "@aftershock/events";
import type { BatchOptions } from "../options";
import { openingSteps, type Run } from "./steps";

/** A run whose steps from `scored` on are each followed by a scored wait. The steps before are context. */
export interface Chunk extends Run {
  scored: number;
}

/** Little data is cut finer, down to this many events, until every step of an epoch can hold a few chunks. */
const SHORTEST_CHUNK = 16;
const CHUNKS_PER_STEP = 4;

/** Cuts the scored part of each sequence into near-equal chunks, so that time and memory are linear in its length. */
export function cutIntoChunks(
  sequences: EventSequence[],
  { chunkLength, context }: Pick<BatchOptions, "chunkLength" | "context">,
): Chunk[] {
  const chunks: Chunk[] = [];
  for (const sequence of sequences) {
    const span = scoredSpan(sequence);
    if (!span) continue;
    const { times } = sequence;
    const opening = openingSteps(sequence);
    const endsQuietly = span.end > (times[times.length - 1] ?? span.start);
    const first = span.first + opening - 1;
    const waits = times.length - span.first + (endsQuietly ? 1 : 0);
    const count = Math.ceil(waits / chunkLength);
    for (let index = 0; index < count; index++) {
      const scored = first + Math.floor((waits * index) / count);
      const to = first + Math.floor((waits * (index + 1)) / count);
      chunks.push({ sequence, from: Math.max(0, scored - context), scored, to });
    }
  }
  return chunks;
}

/** The chunks to train on and how many go in a step: both shrink on little data, to give `minSteps` steps. */
export function planTraining(sequences: EventSequence[], options: BatchOptions): { chunks: Chunk[]; size: number } {
  let chunks = cutIntoChunks(sequences, options);
  const wanted = options.minSteps * Math.min(CHUNKS_PER_STEP, options.batchSize);
  if (chunks.length < wanted) {
    const finer = Math.max(SHORTEST_CHUNK, Math.floor(countWaits(chunks) / wanted));
    chunks = cutIntoChunks(sequences, { ...options, chunkLength: Math.min(finer, options.chunkLength) });
  }
  return { chunks, size: Math.max(1, Math.min(options.batchSize, Math.floor(chunks.length / options.minSteps))) };
}

export function countWaits(chunks: Chunk[]): number {
  return chunks.reduce((sum, { scored, to }) => sum + to - scored, 0);
}

/**
 * One epoch's batches, of near-equal size. Runs of like length go together only where padding would otherwise more
 * than double the work: a sequence's length says something about its rate, so sorted batches give noisier gradients.
 */
export function shuffleIntoBatches(chunks: Chunk[], size: number, random: Random): Chunk[][] {
  const order = random.shuffle([...chunks]);
  const mixed = split(order, size);
  const padded = mixed.reduce((sum, batch) => sum + batch.length * Math.max(...batch.map(runLength)), 0);
  if (padded <= 2 * chunks.reduce((sum, chunk) => sum + runLength(chunk), 0)) return mixed;
  const lengthClass = (chunk: Chunk) => Math.ceil(Math.log2(runLength(chunk)));
  order.sort((a, b) => lengthClass(a) - lengthClass(b));
  return random.shuffle(split(order, size));
}

/** Groups runs of like length, longest first, into batches of at most `rows` padded steps (or one run). */
export function packByLength<Item extends Run>(runs: Item[], rows: number): Item[][] {
  const sorted = runs.toSorted((a, b) => runLength(b) - runLength(a));
  const batches: Item[][] = [];
  for (let next = 0; next < sorted.length; ) {
    const size = Math.max(1, Math.floor(rows / runLength(sorted[next])));
    batches.push(sorted.slice(next, next + size));
    next += size;
  }
  return batches;
}

function runLength({ from, to }: Run): number {
  return to - from;
}

function split(chunks: Chunk[], size: number): Chunk[][] {
  const count = Math.ceil(chunks.length / size);
  const boundary = (index: number) => Math.floor((chunks.length * index) / count);
  return Array.from({ length: count }, (_, index) => chunks.slice(boundary(index), boundary(index + 1)));
}
