import { sum } from "@aftershock/numerics";
import type { HawkesSegments, SharedKernel } from "../segment-models/hawkes";
import type { PoissonSegments } from "../segment-models/poisson";
import { type Quota, type Segmentation, seededSearch } from "./seeded-search";

/** A segmentation with the model that it was found under. */
export interface ModelledSegmentation extends Segmentation {
  family: "poisson" | "hawkes";
  /** The number of kernel weights in use. */
  kernelSize: number;
}

/** In nats. A short, nearly critical stream holds few clusters, and its likelihood ratios run above their limit law. */
const MARGIN = 0.75;

export function searchPoisson(model: PoissonSegments, quota: Quota): ModelledSegmentation {
  return { ...seededSearch(model, quota), family: "poisson", kernelSize: 0 };
}

/**
 * A kernel fitted as if nothing changed would pass slow changes off as excitation, so one is fitted to each of some
 * `guesses` at the changes, and then to the changes that it finds. That could in turn pass slow excitation off as
 * change, so the changes must also beat the best steady kernel.
 */
export function searchHawkes(segments: HawkesSegments, guesses: number[][], quota: Quota): ModelledSegmentation {
  const under = (kernel: SharedKernel, wanted: Quota): ModelledSegmentation => {
    const kernelSize = sum(kernel.weights.map((weights) => weights.filter((weight) => weight > 0).length));
    return { ...seededSearch(segments.model(kernel), wanted), family: "hawkes", kernelSize };
  };
  const tried = new Set([""]);
  const found: ModelledSegmentation[] = [];
  const tryOnce = (changes: number[]): ModelledSegmentation | undefined => {
    if (tried.has(changes.join())) return undefined;
    tried.add(changes.join());
    found.push(under(segments.fitKernel(changes), quota));
    return found.at(-1);
  };
  for (const guess of guesses) tryOnce(tryOnce(guess)?.changes.map(({ index }) => index) ?? []);
  const stands = ({ logLikelihood, thresholds }: ModelledSegmentation): boolean =>
    quota.count !== undefined || logLikelihood - segments.steady.logLikelihood >= Math.min(...thresholds) + MARGIN;
  const [best] = found.filter(stands).sort((a, b) => worth(b) - worth(a));
  return best ?? under(segments.steady, { ...quota, count: 0 });
}

/**
 * Hawkes segments must pay a nat for each kernel weight. They pay half where Poisson segments find more changes,
 * which may be weak bursts.
 */
export function chooseFamily(poisson: ModelledSegmentation, hawkes: ModelledSegmentation): ModelledSegmentation {
  const price = hawkes.kernelSize / (poisson.changes.length > hawkes.changes.length ? 2 : 1);
  return worth(poisson) >= worth(hawkes) - price ? poisson : hawkes;
}

/** The log-likelihood, once each change has paid the gain that it needed to count. */
function worth({ logLikelihood, thresholds }: Segmentation): number {
  return logLikelihood - sum(thresholds);
}
