import type { Random } from "@aftershock/base";
import { type CompactKernel, kernelAt, type MixtureKernel } from "./kernel";
import type { HawkesModel } from "./layout";

/** What a history adds to the baseline. Waits count from its last event. It never changes. */
export interface Excitation {
  addIntensity(wait: number, out: Float64Array, offset: number): void;
  /** The integral over (0, wait], summed over marks. */
  mass(wait: number): number;
  /** The wait for the first triggered event, or `limit` if none comes before then. */
  sampleWait(limit: number, random: Random): number;
  after(wait: number, mark: number): Excitation;
}

interface Terms {
  markCount: number;
  rates: number[];
  /** For each source mark, what an event adds to the levels. */
  jumps: number[][];
}

/** The excitation of an empty history. */
export function mixtureExcitation({ layout, point }: HawkesModel, kernels: MixtureKernel[]): Excitation {
  const { markCount, width } = layout;
  const jumps = Array.from({ length: markCount }, (_, source) =>
    kernels.flatMap(({ rates, weights }, component) => {
      const ratios = Array.from(
        { length: markCount },
        (_, mark) => point[mark * width + layout.column(component, source)],
      );
      ratios.push(ratios.reduce((sum, ratio) => sum + ratio, 0));
      return rates.flatMap((rate, term) => ratios.map((ratio) => ratio * weights[term] * rate));
    }),
  );
  const terms = { markCount, rates: kernels.flatMap(({ rates }) => rates), jumps };
  return new MixtureExcitation(terms, Array.from(new Float64Array(jumps[0].length)));
}

class MixtureExcitation implements Excitation {
  /** `levels` is [terms, marks + 1]: each term's intensity just after the last event, and then its sum over marks. */
  constructor(
    private readonly terms: Terms,
    private readonly levels: number[],
  ) {}

  addIntensity(wait: number, out: Float64Array, offset: number): void {
    const { rates, markCount } = this.terms;
    for (let term = 0; term < rates.length; term++) {
      if (rates[term] * wait > 300) continue;
      const decay = Math.exp(-rates[term] * wait);
      const first = term * (markCount + 1);
      for (let mark = 0; mark < markCount; mark++) out[offset + mark] += decay * this.levels[first + mark];
    }
  }

  mass(wait: number): number {
    const { rates } = this.terms;
    let mass = 0;
    for (let term = 0; term < rates.length; term++) mass -= this.massToCome(term) * Math.expm1(-rates[term] * wait);
    return mass;
  }

  /** Each term's integral can be inverted, so no draw is rejected. */
  sampleWait(limit: number, random: Random): number {
    const { rates } = this.terms;
    let wait = limit;
    for (let term = 0; term < rates.length; term++) {
      const share = random.exponential() / this.massToCome(term);
      if (share < 1) wait = Math.min(wait, -Math.log1p(-share) / rates[term]);
    }
    return wait;
  }

  after(wait: number, mark: number): Excitation {
    const { rates, markCount, jumps } = this.terms;
    const levels = jumps[mark].slice();
    for (let term = 0, cell = 0; term < rates.length; term++) {
      const decay = Math.exp(-rates[term] * wait);
      for (const last = cell + markCount; cell <= last; cell++) {
        const left = decay * this.levels[cell];
        if (left > 1e-150) levels[cell] += left;
      }
    }
    return new MixtureExcitation(this.terms, levels);
  }

  private massToCome(term: number): number {
    const { rates, markCount } = this.terms;
    return this.levels[term * (markCount + 1) + markCount] / rates[term];
  }
}

/** An event of a history, linked to the one `gap` before it unless that is out of the kernel's reach. */
interface Link {
  mark: number;
  gap: number;
  earlier?: Link;
}

/** The excitation of an empty history. */
export function compactExcitation({ layout, point }: HawkesModel, kernel: CompactKernel): Excitation {
  const { markCount, width } = layout;
  const totals = layout.totals(point).subarray(layout.column(0, 0));
  /** The total of `height(age)` over the events that are still within reach after `wait`. */
  const sum = (last: Link | undefined, wait: number, height: (age: number) => number): number => {
    let total = 0;
    for (let link = last, age = 0; link && age + wait < kernel.reach; age += link.gap, link = link.earlier) {
      total += totals[link.mark] * height(age);
    }
    return total;
  };
  const excitationOf = (last?: Link): Excitation => ({
    addIntensity: (wait, out, offset) => {
      for (let link = last, lag = wait; link && lag < kernel.reach; lag += link.gap, link = link.earlier) {
        const height = kernelAt(kernel, lag);
        const column = layout.column(0, link.mark);
        for (let mark = 0; mark < markCount; mark++) out[offset + mark] += height * point[mark * width + column];
      }
    },
    mass: (wait) => sum(last, 0, (age) => kernelAt(kernel, age + wait, -1) - kernelAt(kernel, age, -1)),
    // Samples by thinning. The bound is the sum of the highest values that each event's kernel can still take.
    sampleWait: (limit, random) => {
      for (let wait = 0; ; ) {
        const ceiling = sum(last, wait, (age) => kernelAt(kernel, Math.max(age + wait, kernel.mode)));
        wait += random.exponential() / ceiling;
        if (wait >= limit) return limit;
        if (random.uniform() * ceiling < sum(last, wait, (age) => kernelAt(kernel, age + wait))) return wait;
      }
    },
    after: (gap, mark) => excitationOf({ mark, gap, earlier: gap < kernel.reach ? last : undefined }),
  });
  return excitationOf();
}
