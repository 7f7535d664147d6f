import { MOST_CHANGES } from "../request-schema";
import type { Change, SegmentModel, Split } from "../segment-model";
import { segmentsOf } from "../timeline";
import { bestSplit, byGain } from "./best-split";
import { Significance } from "./significance";

/** How many changes to look for: a given number, or as many as stand out at a false-alarm rate. */
export interface Quota {
  count?: number;
  falseAlarmRate: number;
  /** The fewest events in a segment. */
  least: number;
}

export interface Segmentation {
  changes: Change[];
  logLikelihood: number;
  /** For each change, the least gain that is significant. */
  thresholds: number[];
  dispersion: number;
}

interface RangeSplit extends Split {
  from: number;
  to: number;
}

/**
 * Seeded binary segmentation (Kovács, Bühlmann, Li and Munk): the best split of every range in a dyadic family of
 * half-overlapping ranges, taken greedily. Changes are then moved to their best place between their neighbours, and the
 * weakest is dropped until all that remain are significant. The cost is O(size · log size).
 */
export function seededSearch(model: SegmentModel, quota: Quota): Segmentation {
  const { count, falseAlarmRate, least } = quota;
  const significance = new Significance(model, least);
  const logPValue = ({ gain, from, to }: RangeSplit): number => significance.logPValue(gain, to - from);
  const isSignificant = (split: RangeSplit): boolean => logPValue(split) <= Math.log(falseAlarmRate);
  const partition = new Partition(model, least);
  const ranges = count === 0 ? [] : seededRanges(model.size, least);
  const candidates = ranges.map(([from, to]) => partition.split(from, to));

  let splits: RangeSplit[];
  if (count === undefined) {
    splits = partition.settle(takeGreedily(candidates.filter(isSignificant), MOST_CHANGES, least));
    while (!splits.every(isSignificant)) splits = partition.without(splits, (a, b) => logPValue(b) - logPValue(a));
  } else {
    let pruned = partition.settle(takeGreedily(candidates, 2 * count + 3, least));
    while (pruned.length > count) pruned = partition.without(pruned, (a, b) => a.gain - b.gain);
    [splits] = [partition.grow(pruned, count), partition.grow([], count)].sort(
      (a, b) => b.length - a.length || partition.logLikelihood(b) - partition.logLikelihood(a),
    );
  }
  return {
    changes: splits.map((split) => ({ index: split.index, gain: split.gain, pValue: Math.exp(logPValue(split)) })),
    logLikelihood: partition.logLikelihood(splits),
    thresholds: splits.map(({ from, to }) =>
      count === undefined ? significance.threshold(falseAlarmRate, to - from) : 0,
    ),
    dispersion: significance.dispersion,
  };
}

function seededRanges(size: number, least: number): [number, number][] {
  const ranges: [number, number][] = size >= 2 * least ? [[0, size]] : [];
  for (let parts = 2; size / parts >= 4 * least; parts *= 2) {
    const edge = (half: number): number => Math.round((half * size) / (2 * parts));
    for (let half = 0; half < 2 * parts - 1; half++) ranges.push([edge(half), edge(half + 2)]);
  }
  return ranges;
}

/** The strongest splits whose ranges hold no stronger one, as ascending indices. */
function takeGreedily(candidates: RangeSplit[], most: number, least: number): number[] {
  const taken: number[] = [];
  for (const { from, index, to } of candidates.toSorted(byGain)) {
    if (taken.length === most) break;
    if (taken.every((other) => (other <= from || other >= to) && Math.abs(other - index) >= least)) taken.push(index);
  }
  return taken.sort((a, b) => a - b);
}

/** Local moves on a set of changes. Splits are remembered, so a move costs only the ranges that it touches. */
class Partition {
  private readonly known = new Map<number, RangeSplit>();

  constructor(
    private readonly model: SegmentModel,
    private readonly least: number,
  ) {}

  split(from: number, to: number, hint?: number): RangeSplit {
    const key = from * (this.model.size + 1) + to;
    const split = this.known.get(key) ?? { from, to, ...bestSplit(this.model, from, to, this.least, hint) };
    this.known.set(key, split);
    return split;
  }

  /** Moves each change to its best place between its neighbours, until none moves. */
  settle(changes: number[]): RangeSplit[] {
    const indices = [...changes];
    for (let sweep = 1; ; sweep++) {
      const before = indices.join();
      const splits = indices.map((index, at) => {
        const split = this.split(indices[at - 1] ?? 0, indices[at + 1] ?? this.model.size, index);
        indices[at] = split.index;
        return split;
      });
      if (indices.join() === before || sweep === 10) return splits;
    }
  }

  /** Drops the change that sorts first. */
  without(splits: RangeSplit[], weakestFirst: (a: RangeSplit, b: RangeSplit) => number): RangeSplit[] {
    const [weakest] = splits.toSorted(weakestFirst);
    return this.settle(splits.filter((split) => split !== weakest).map(({ index }) => index));
  }

  /** Adds the best further change until there are `count`, or no segment has room. */
  grow(start: RangeSplit[], count: number): RangeSplit[] {
    let splits = start;
    while (splits.length < count) {
      const splittable = this.segments(splits).filter(([from, to]) => to - from >= 2 * this.least);
      const [best] = splittable.map(([from, to]) => this.split(from, to)).sort(byGain);
      if (!best) break;
      splits = this.settle([...splits, best].map(({ index }) => index).sort((a, b) => a - b));
    }
    return splits;
  }

  logLikelihood(splits: RangeSplit[]): number {
    return this.segments(splits).reduce((sum, [from, to]) => sum + this.model.fit(from, to).logLikelihood, 0);
  }

  private segments(splits: RangeSplit[]): [number, number][] {
    const changes = splits.map(({ index }) => index);
    return segmentsOf(changes, this.model.size);
  }
}
