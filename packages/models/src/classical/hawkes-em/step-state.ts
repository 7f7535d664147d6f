import type { Random } from "@aftershock/base";
import { countAtMost, sum } from "@aftershock/numerics";
import type { ProcessState } from "../state-process";
import { binOf, type StepKernels } from "./bins";

/** Step kernels, with the integrals that every history needs. */
export class KernelTable {
  readonly marks: number;
  readonly bins: number;
  readonly baseline: number;
  /** For each triggering mark, its expected offspring of any mark up to each edge. */
  private readonly offspring: Float64Array[];

  constructor(readonly kernels: StepKernels) {
    const { edges, baselines } = kernels;
    this.marks = baselines.length;
    this.bins = edges.length - 1;
    this.baseline = sum(baselines);
    this.offspring = Array.from(baselines, (_, source) => {
      const totals = new Float64Array(edges.length);
      for (let bin = 0; bin < this.bins; bin++) {
        const heights = baselines.map((_rate, target) => this.height(target, source, bin));
        totals[bin + 1] = totals[bin] + sum(heights) * (edges[bin + 1] - edges[bin]);
      }
      return totals;
    });
  }

  /** 0 beyond the support. */
  height(target: number, source: number, bin: number): number {
    return bin < this.bins ? this.kernels.heights[(target * this.marks + source) * this.bins + bin] : 0;
  }

  offspringBy(source: number, age: number): number {
    return interpolate(this.kernels.edges, this.offspring[source], age) ?? this.offspring[source][this.bins];
  }

  /** The inverse of `offspringBy`. It is Infinity for more than an event ever has. */
  ageWith(source: number, offspring: number): number {
    return interpolate(this.offspring[source], this.kernels.edges, offspring) ?? Infinity;
  }
}

/** Linear between knots, and undefined from the last on. */
function interpolate(knots: Float64Array, values: Float64Array, at: number): number | undefined {
  const before = Math.max(0, countAtMost(knots, at) - 1);
  if (before === knots.length - 1) return undefined;
  const share = (at - knots[before]) / (knots[before + 1] - knots[before]);
  return values[before] + share * (values[before + 1] - values[before]);
}

/** The events that are still within the kernels' reach. */
export class StepState implements ProcessState {
  constructor(
    private readonly table: KernelTable,
    private readonly ages: number[] = [],
    private readonly sources: number[] = [],
  ) {}

  intensity(wait: number, out: Float64Array, offset: number): void {
    const { table, ages, sources } = this;
    out.set(table.kernels.baselines, offset);
    for (let event = 0; event < ages.length; event++) {
      const bin = binOf(table.kernels.edges, ages[event] + wait);
      for (let mark = 0; mark < table.marks; mark++) out[offset + mark] += table.height(mark, sources[event], bin);
    }
  }

  compensator(wait: number): number {
    const { table, sources } = this;
    return this.ages.reduce(
      (total, age, event) =>
        total + table.offspringBy(sources[event], age + wait) - table.offspringBy(sources[event], age),
      table.baseline * wait,
    );
  }

  /** The first of the background's next event and each recent event's next offspring. */
  sampleWait(random: Random): number {
    const { table, sources } = this;
    return this.ages.reduce((first, age, event) => {
      const next = table.offspringBy(sources[event], age) + random.exponential();
      return Math.min(first, table.ageWith(sources[event], next) - age);
    }, random.exponential() / table.baseline);
  }

  after(wait: number, mark: number): StepState {
    const support = this.table.kernels.edges[this.table.bins];
    const ages = [...this.ages.map((age) => age + wait), 0];
    const oldest = ages.findIndex((age) => age < support);
    return new StepState(this.table, ages.slice(oldest), [...this.sources.slice(oldest), mark]);
  }

  /**
   * For each mark, the chance that it comes next and later than `from`, and that times its mean wait. The intensity is
   * constant between the times at which an event passes an edge, so both are sums over those pieces.
   */
  beyond(from: number): { masses: Float64Array; moments: Float64Array } {
    const { table, ages, sources } = this;
    const { edges } = table.kernels;
    const rates = new Float64Array(table.marks);
    const masses = new Float64Array(table.marks);
    const moments = new Float64Array(table.marks);
    this.intensity(from, rates, 0);
    const bins = ages.map((age) => binOf(edges, age + from));
    let survival = Math.exp(-this.compensator(from));
    for (let start = from, negligible = 1e-14 * survival; survival > negligible; ) {
      let end = Infinity;
      let passing = -1;
      for (let event = 0; event < ages.length; event++) {
        if (bins[event] === table.bins || edges[bins[event] + 1] - ages[event] >= end) continue;
        end = edges[bins[event] + 1] - ages[event];
        passing = event;
      }
      if (passing < 0) rates.set(table.kernels.baselines);
      const total = sum(rates);
      const length = Math.max(0, end - start);
      const share = -Math.expm1(-total * length);
      const moment = share * (start + 1 / total) - (passing < 0 ? 0 : length * (1 - share));
      for (let mark = 0; mark < table.marks; mark++) {
        masses[mark] += (survival * share * rates[mark]) / total;
        moments[mark] += (survival * moment * rates[mark]) / total;
      }
      if (passing < 0) break;
      const bin = bins[passing]++;
      for (let mark = 0; mark < table.marks; mark++) {
        rates[mark] += table.height(mark, sources[passing], bin + 1) - table.height(mark, sources[passing], bin);
      }
      survival *= 1 - share;
      start = Math.max(start, end);
    }
    return { masses, moments };
  }
}
