import type { Random } from "@aftershock/base";
import {
  LOG_SQRT_TWO_PI,
  logNormalCdf,
  logSumExp,
  mean,
  normalQuantile,
  standardDeviation,
} from "@aftershock/numerics";

export const CLOUD_POINTS = 64;
/** A rank-1 lattice: point i lies at the quantile (i · step mod 64 + ½) / 64 of each axis. */
const LATTICE_STEPS = [1, 27, 19, 11];
/** The kernels' width, as a share of the deviation of the log waits. */
const SMOOTHING = 0.2;
const NARROWEST = 1e-3;
/** One broad component, set a deviation lower so that it hardly moves the mean, covers the waits that no point is near. */
const BROAD_SHARE = 0.01;
const BROAD_WIDTH = 1.2;
const BROADEST = 3;

/** Evenly spread standard normal points, the same for every history: [CLOUD_POINTS, size]. */
export function latticeNoise(size: number): Float32Array {
  return Float32Array.from({ length: CLOUD_POINTS * size }, (_, cell) =>
    normalQuantile((((Math.floor(cell / size) * LATTICE_STEPS[cell % size]) % CLOUD_POINTS) + 0.5) / CLOUD_POINTS),
  );
}

/**
 * Draws of the next event after one history, smoothed into a mixture of log-normal laws for the wait. A diffusion model
 * and a generator have no formula for the wait's density, which intensities, quantiles and quiet times need.
 */
export class Cloud {
  /** Of each component, the broad one last. */
  private readonly centres: Float64Array;
  private readonly widths: Float64Array;
  private readonly logWeights: Float64Array;

  constructor(
    logWaits: Float64Array,
    /** The draws' positions, in whatever terms the caller likes. */
    readonly positions: Float64Array[],
  ) {
    const count = logWaits.length;
    const centre = mean(logWaits);
    const deviation = Math.max(NARROWEST, standardDeviation(logWaits));
    // The points are shrunk towards their mean, so that smoothing adds no variance.
    const drawnIn = logWaits.map((logWait) => centre + (logWait - centre) * Math.sqrt(1 - SMOOTHING ** 2));
    this.centres = Float64Array.of(...drawnIn, centre - deviation);
    this.widths = this.centres.map((_, index) =>
      index < count ? SMOOTHING * deviation : Math.min(BROADEST, BROAD_WIDTH * deviation),
    );
    this.logWeights = this.centres.map((_, index) => Math.log(index < count ? (1 - BROAD_SHARE) / count : BROAD_SHARE));
  }

  logDensity(wait: number): number {
    return wait > 0 ? logSumExp(this.logTerms(wait)) - Math.log(wait) : -Infinity;
  }

  logSurvival(wait: number): number {
    if (wait <= 0) return 0;
    const logWait = Math.log(wait);
    const terms = this.centres.map((centre, index) => {
      const z = (centre - logWait) / this.widths[index];
      // Far out, a narrow component's tail is nothing beside the broad one's.
      const tail = z > 8 ? 0 : z < -8 && index < this.centres.length - 1 ? -z * z : logNormalCdf(z);
      return this.logWeights[index] + tail;
    });
    return Math.min(0, logSumExp(terms));
  }

  meanWait(): number {
    return this.centres.reduce(
      (total, centre, index) => total + Math.exp(this.logWeights[index] + centre + this.widths[index] ** 2 / 2),
      0,
    );
  }

  drawWait(random: Random): number {
    const count = this.centres.length - 1;
    const index = random.uniform() < BROAD_SHARE ? count : Math.floor(count * random.uniform());
    return Math.exp(this.centres[index] + this.widths[index] * random.normal());
  }

  /** Each draw's posterior weight, given that the event comes after this wait. The weights sum to 1. */
  shares(wait: number): Float64Array {
    const terms = this.logTerms(Math.max(wait, Number.MIN_VALUE));
    const total = logSumExp(terms);
    const count = terms.length - 1;
    const broad = Math.exp(terms[count] - total) / count;
    return terms.subarray(0, count).map((term) => Math.exp(term - total) + broad);
  }

  private logTerms(wait: number): Float64Array {
    const logWait = Math.log(wait);
    const [narrow, broad] = [0, this.widths.length - 1].map((index) => Math.log(this.widths[index]) + LOG_SQRT_TWO_PI);
    return this.centres.map((centre, index) => {
      const z = (logWait - centre) / this.widths[index];
      return this.logWeights[index] - (z * z) / 2 - (index < this.widths.length - 1 ? narrow : broad);
    });
  }
}
