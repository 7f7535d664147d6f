import type { MetricName } from "./results";

/**
 * A tally is a vector of sums over some events, from which the metrics follow. Tallies add, so a bootstrap needs only
 * one for each block. These are its slots; four more for each mark come after them.
 */
export const SLOT = {
  events: 0,
  time: 1,
  mark: 2,
  space: 3,
  squaredError: 4,
  absoluteError: 5,
  correct: 6,
  correctAtExpectedTime: 7,
  lostMass: 8,
  /** Sums over the events whose positions are known, each beside the number of events that it covers. */
  measured: 9,
  distance: 10,
  onGlobe: 11,
  distanceKm: 12,
  atPlaces: 13,
  correctPlace: 14,
  bounded: 15,
  spaceBound: 16,
  correctAtTrueTime: 17,
} as const;

export const SHARED_SLOTS: number = Object.keys(SLOT).length;

export const MARK_SLOT = { seen: 0, predicted: 1, correct: 2, absoluteError: 3 } as const;
const SLOTS_PER_MARK = Object.keys(MARK_SLOT).length;

/** Where a mark's slots begin. For the number of marks, it is the length of a tally. */
export function markSlots(mark: number): number {
  return SHARED_SLOTS + SLOTS_PER_MARK * mark;
}

export type Estimates = Partial<Record<MetricName, number>>;

type Averages = Record<
  | "logLikelihood"
  | "timeLogLikelihood"
  | "markLogLikelihood"
  | "rmse"
  | "mae"
  | "accuracy"
  | "accuracyAtExpectedTime"
  | "lostMass",
  number
> &
  Estimates;

/** The metrics that are means over events. They need only the shared slots. */
export function averages(tally: Float64Array, hasSpace: boolean): Averages {
  const mean = (slot: number): number => tally[slot] / tally[SLOT.events];
  return {
    logLikelihood: mean(SLOT.time) + mean(SLOT.mark) + mean(SLOT.space),
    timeLogLikelihood: mean(SLOT.time),
    markLogLikelihood: mean(SLOT.mark),
    ...(hasSpace && { spaceLogLikelihood: mean(SLOT.space) }),
    ...(tally[SLOT.bounded] > 0 && { logLikelihoodBound: mean(SLOT.time) + mean(SLOT.mark) + mean(SLOT.spaceBound) }),
    ...(tally[SLOT.measured] > 0 && { distance: tally[SLOT.distance] / tally[SLOT.measured] }),
    ...(tally[SLOT.onGlobe] > 0 && { distanceKm: tally[SLOT.distanceKm] / tally[SLOT.onGlobe] }),
    ...(tally[SLOT.atPlaces] > 0 && { placeAccuracy: tally[SLOT.correctPlace] / tally[SLOT.atPlaces] }),
    rmse: Math.sqrt(mean(SLOT.squaredError)),
    mae: mean(SLOT.absoluteError),
    accuracy: mean(SLOT.correct),
    accuracyAtExpectedTime: mean(SLOT.correctAtExpectedTime),
    accuracyAtTrueTime: mean(SLOT.correctAtTrueTime),
    lostMass: mean(SLOT.lostMass),
  };
}

/** A mark's F1, or null if it was neither seen nor predicted. */
export function f1Of(tally: Float64Array, mark: number): number | null {
  const start = markSlots(mark);
  const mentions = tally[start + MARK_SLOT.seen] + tally[start + MARK_SLOT.predicted];
  return mentions > 0 ? (2 * tally[start + MARK_SLOT.correct]) / mentions : null;
}

/** The mean absolute error of the wait predicted for a mark, or null if the mark never came. */
export function maeOf(tally: Float64Array, mark: number): number | null {
  const seen = tally[markSlots(mark) + MARK_SLOT.seen];
  return seen > 0 ? tally[markSlots(mark) + MARK_SLOT.absoluteError] / seen : null;
}

/** The metrics that weigh every mark alike: over all marks, and over the rare and the frequent ones. */
export function markAverages(tally: Float64Array, rare: boolean[]): Record<"macroF1" | "mmae", number> & Estimates {
  const over = (wanted: (isRare: boolean) => boolean): { f1?: number; mmae?: number } => {
    let f1 = 0;
    let f1Count = 0;
    let logError = 0;
    let errorCount = 0;
    for (let mark = 0; mark < rare.length; mark++) {
      if (!wanted(rare[mark])) continue;
      const score = f1Of(tally, mark);
      const error = maeOf(tally, mark);
      if (score !== null) [f1, f1Count] = [f1 + score, f1Count + 1];
      if (error !== null) [logError, errorCount] = [logError + Math.log(error), errorCount + 1];
    }
    return errorCount > 0 ? { f1: f1 / f1Count, mmae: Math.exp(logError / errorCount) } : {};
  };
  const all = over(() => true);
  const rarer = over((isRare) => isRare);
  const frequent = over((isRare) => !isRare);
  return {
    macroF1: all.f1 ?? 0,
    ...(rarer.f1 !== undefined && { macroF1Rare: rarer.f1 }),
    ...(frequent.f1 !== undefined && { macroF1Frequent: frequent.f1 }),
    mmae: all.mmae ?? 0,
    ...(rarer.mmae !== undefined && { mmaeRare: rarer.mmae }),
    ...(frequent.mmae !== undefined && { mmaeFrequent: frequent.mmae }),
  };
}
