import { InputError, Random } from "@aftershock/base";
import { sum } from "@aftershock/numerics";
import { ENDS_PREFIX, SPACE_SUFFIX } from "@aftershock/process";
import { bootstrap, LEAST_BLOCKS } from "./bootstrap";
import { noLikelihood } from "./no-likelihood";
import type { BlockScores, Comparison } from "./results";

const PERMUTATIONS = 1999;

/**
 * Tests whether one model really beats another on the same events. Pairing block by block removes what the two have
 * in common, so the test can tell apart models whose own intervals overlap. The p-value comes from flipping the signs
 * of the blocks' differences at random, and the interval from resampling them.
 */
export function compareScores(first: BlockScores, second: BlockScores): Comparison {
  if ([first, second].some(({ events, logLikelihood }) => logLikelihood.length < events.length)) {
    throw noLikelihood("paired test");
  }
  if (first.fingerprint.startsWith(ENDS_PREFIX) !== second.fingerprint.startsWith(ENDS_PREFIX)) {
    throw new InputError(
      "One model was fitted with ends and the other without, so their likelihoods cover different things and cannot " +
        "be compared. Fit both with --ends, or neither.",
    );
  }
  if (first.fingerprint.replace(SPACE_SUFFIX, "") !== second.fingerprint.replace(SPACE_SUFFIX, "")) {
    throw new InputError(
      "The two models were scored on different events, so they cannot be compared. " +
        "Score both on the same data, with the same split, window and time unit.",
    );
  }
  const firstSpace = first.spaceLogLikelihood;
  const secondSpace = second.spaceLogLikelihood;
  const differences = first.logLikelihood.map((value, block) => {
    const inSpace = firstSpace && secondSpace ? firstSpace[block] - secondSpace[block] : 0;
    return value - second.logLikelihood[block] + inSpace;
  });
  const events = sum(first.events);
  const difference = sum(differences) / events;
  const { interval = { lower: -Infinity, upper: Infinity } } = bootstrap(
    differences.map((value, block) => Float64Array.of(value, first.events[block])),
    ([total, count]) => ({ interval: total / count }),
  );
  const pValue = signFlipTest(differences);
  const better = pValue >= 0.05 ? "neither" : difference > 0 ? "first" : "second";
  const includesSpace = Boolean(firstSpace && secondSpace);
  return { events, blocks: differences.length, difference, interval, pValue, better, includesSpace };
}

/** Whether a comparison had enough blocks of events to give an interval. */
export function hasInterval({ blocks }: Pick<Comparison, "blocks">): boolean {
  return blocks >= LEAST_BLOCKS;
}

function signFlipTest(differences: number[]): number {
  const random = new Random(differences.length);
  const observed = Math.abs(sum(differences)) * (1 - 1e-12);
  let asLarge = 0;
  for (let permutation = 0; permutation < PERMUTATIONS; permutation++) {
    let total = 0;
    for (const difference of differences) total += random.uniform() < 0.5 ? difference : -difference;
    if (Math.abs(total) >= observed) asLarge++;
  }
  return (asLarge + 1) / (PERMUTATIONS + 1);
}
