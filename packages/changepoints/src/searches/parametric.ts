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

/**
 * The extra gain, in nats, that a segmentation needs over the kernel with no changes. A short, nearly critical stream
 * holds few clusters, so its likelihood ratios are larger than their asymptotic distribution says.
 */
const MARGIN = 0.75;

export function searchPoisson(model: PoissonSegments, quota: Quota): ModelledSegmentation {
  return { ...seededSearch(model, quota), family: "poisson", kernelSize: 0 };
}

/**
 * A kernel fitted with no changes would mistake slow changes for excitation. So a kernel is fitted to each of the
 * `guesses` at the changes, and again to the changes found under it. That could mistake slow excitation for change, so
 * a segmentation must also beat the best kernel with no changes.
 */
export function searchHawkes(segments: HawkesSegments, guesses: number[][], quota: Quota): ModelledSegmentation {
  const searchUnder = (kernel: SharedKernel, wanted: Quota): ModelledSegmentation => {
    const kernelSize = sum(kernel.weights.map((weights) => weights.filter((weight) => weight > 0).length));
    return { ...seededSearch(segments.model(kernel), wanted), family: "hawkes", kernelSize };
  };
  const tried = new Set([""]);
  const found: ModelledSegmentation[] = [];
  const tryOnce = (changes: number[]): ModelledSegmentation | undefined => {
    if (tried.has(changes.join())) return undefined;
    tried.add(changes.join());
    found.push(searchUnder(segments.fitKernel(changes), quota));
    return found.at(-1);
  };
  for (const guess of guesses) tryOnce(tryOnce(guess)?.changes.map(({ index }) => index) ?? []);
  const beatsSteadyKernel = ({ logLikelihood, thresholds }: ModelledSegmentation): boolean =>
    quota.count !== undefined || logLikelihood - segments.steady.logLikelihood >= Math.min(...thresholds) + MARGIN;
  const [best] = found.filter(beatsSteadyKernel).sort((a, b) => penalisedLikelihood(b) - penalisedLikelihood(a));
  return best ?? searchUnder(segments.steady, { ...quota, count: 0 });
}

/**
 * Chooses by penalised likelihood. Hawkes segments are penalised by one nat for each kernel weight, as in Akaike's
 * criterion, or by half of that where Poisson segments find more changes, since those may be weak bursts.
 */
export function chooseFamily(poisson: ModelledSegmentation, hawkes: ModelledSegmentation): ModelledSegmentation {
  const kernelPenalty = hawkes.kernelSize / (poisson.changes.length > hawkes.changes.length ? 2 : 1);
  return penalisedLikelihood(poisson) >= penalisedLikelihood(hawkes) - kernelPenalty ? poisson : hawkes;
}

/** The log-likelihood, less the significance threshold of each change. */
function penalisedLikelihood({ logLikelihood, thresholds }: Segmentation): number {
  return logLikelihood - sum(thresholds);
}
