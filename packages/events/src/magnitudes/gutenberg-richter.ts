import { MAGNITUDE_TOLERANCE, type MagnitudeTally, tidyMagnitude } from "./tally";

/** The Gutenberg–Richter law of the events that a catalogue lists in full. */
export interface GutenbergRichter {
  /** The magnitude of completeness: the least from which on no events seem to be missing. */
  magnitude: number;
  /** Each unit of magnitude makes events 10^b times rarer. */
  bValue: number;
  /** Its standard error. */
  bValueError: number;
  /** How many events reach `magnitude`. */
  events: number;
  /** What magnitudes are rounded to, or 0. */
  step: number;
}

/** The b-value is never estimated from fewer events, and completeness is never raised so far as to leave under 50. */
const LEAST_MAGNITUDES = 10;
const LEAST_AFTER_RAISING = 50;
const USUAL_BIN = 0.1;
/** A b-value is stable if these further cuts raise it by no more than chance would, or by under 7%. */
const FURTHER_CUTS = [0.2, 0.4, 0.6];
const STABLE = { deviations: 3, share: 0.07 };
/** A lower b-value most often comes from merging networks of different reach. */
export const LEAST_USUAL_B_VALUE = 0.55;
/** Such a fit is passed over if it expects more events than this above the largest. */
const MOST_ABOVE_LARGEST = 5;
/** Where over a tenth of the events lie below it, they fade out gradually, and their commonest magnitude is too low. */
const GRADUAL = { share: 0.1, correction: 0.2 };

/**
 * Completeness is the least magnitude at which the b-value has stopped rising (after Cao and Gao). Missing events can
 * only lower the b-value, so the test is one-sided. Undefined for too few magnitudes, or ones on no scale of earthquakes.
 */
export function fitGutenbergRichter(tally: MagnitudeTally, atLeast = -Infinity): GutenbergRichter | undefined {
  if (!tally.isOnScale || tally.events < LEAST_MAGNITUDES || !(tally.greatest > tally.least + 0.01)) return undefined;
  const step = tally.step();
  const edges = binEdges(tally, step);
  const fits = [tally.least, ...edges.filter((edge) => edge > tally.least)]
    .map((magnitude) => fitAbove(tally, magnitude, step))
    .filter(({ events, bValue }, index) => index === 0 || (events >= LEAST_AFTER_RAISING && Number.isFinite(bValue)));
  const last = fits[fits.length - 1];
  const reaching = (magnitude: number): GutenbergRichter =>
    fits.find((fit) => fit.magnitude >= magnitude - MAGNITUDE_TOLERANCE) ?? last;
  const isStable = (fit: GutenbergRichter): boolean =>
    FURTHER_CUTS.every((cut) => !rises(fit, reaching(fit.magnitude + cut)));
  const stable = fits.find((fit) => fit.magnitude >= atLeast && isPlausible(fit, tally) && isStable(fit)) ?? last;
  if (stable.events >= (1 - GRADUAL.share) * tally.events) return stable;
  return reaching(Math.max(stable.magnitude, completenessByCurvature(tally)));
}

/** A rougher estimate, which holds for few events too: the commonest magnitude, with Woessner and Wiemer's correction. */
export function completenessByCurvature(tally: MagnitudeTally): number {
  const edges = binEdges(tally, tally.step());
  const counts = binCounts(tally, edges);
  const most = Math.max(...counts);
  const commonest = edges[counts.findIndex((count) => count >= most - Math.sqrt(most))];
  const isCut = tally.above(commonest).events >= (1 - GRADUAL.share) * tally.events;
  return isCut ? commonest : tidyMagnitude(commonest + GRADUAL.correction);
}

/** Where the bins of a frequency–magnitude plot begin. */
export function binEdges(tally: MagnitudeTally, step: number): number[] {
  const width = Math.max(step, USUAL_BIN);
  const first = Math.floor(tally.least / width + MAGNITUDE_TOLERANCE);
  const length = Math.floor(tally.greatest / width + MAGNITUDE_TOLERANCE) - first + 1;
  return Array.from({ length }, (_, bin) => tidyMagnitude((first + bin) * width));
}

export function binCounts(tally: MagnitudeTally, edges: number[]): number[] {
  const reached = edges.map((edge) => tally.above(edge).events);
  return reached.map((events, bin) => events - (reached[bin + 1] ?? 0));
}

/** The exact estimate for rounded magnitudes (Tinti and Mulargia). As the step shrinks it becomes Aki's. */
function fitAbove(tally: MagnitudeTally, magnitude: number, step: number): GutenbergRichter {
  const { events, meanExcess } = tally.above(magnitude);
  const width = roundingAt(tally, magnitude, step);
  const rate = width > 0 ? Math.log1p(width / meanExcess) / width : 1 / meanExcess;
  const bValue = rate * Math.LOG10E;
  return { magnitude, bValue, bValueError: bValue / Math.sqrt(events), events, step };
}

/** Merged catalogues give some magnitudes in tenths and others in hundredths. This is their mean step. */
function roundingAt(tally: MagnitudeTally, magnitude: number, step: number): number {
  const isTenth = Math.abs(magnitude / USUAL_BIN - Math.round(magnitude / USUAL_BIN)) < MAGNITUDE_TOLERANCE;
  if (step >= USUAL_BIN || !isTenth) return step;
  const byChance = step / USUAL_BIN;
  const inTenths = Math.max(0, (tally.shareOn(USUAL_BIN) - byChance) / (1 - byChance));
  return step + inTenths * (USUAL_BIN - step);
}

function rises(fit: GutenbergRichter, higher: GutenbergRichter): boolean {
  // The higher cut's events are among the lower one's, so the variances subtract.
  const deviation = Math.sqrt(1 / higher.events - 1 / fit.events);
  return Math.log(higher.bValue / fit.bValue) > Math.max(STABLE.deviations * deviation, STABLE.share);
}

function isPlausible(fit: GutenbergRichter, tally: MagnitudeTally): boolean {
  const aboveLargest = fit.events * 10 ** (-fit.bValue * (tally.greatest - fit.magnitude));
  return !isSparse(fit, tally) && !(fit.bValue < LEAST_USUAL_B_VALUE && aboveLargest > MOST_ABOVE_LARGEST);
}

/** Whether the first tenths hold far fewer events than the fit says, as below the cut of a catalogue with a few strays. */
function isSparse({ magnitude, bValue, events, step }: GutenbergRichter, tally: MagnitudeTally): boolean {
  const width = Math.max(step, USUAL_BIN);
  const expected = events * (1 - 10 ** (-bValue * width));
  const found = events - tally.above(magnitude + width).events;
  return found < Math.min(expected / 2, expected - STABLE.deviations * Math.sqrt(expected));
}
