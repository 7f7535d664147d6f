import type { Random } from "@aftershock/base";
import type { LawScale, NextEventLaw, SpaceLaw, Waits } from "@aftershock/process";
import { compensatorOf, drawWaitsAndMarks, momentsOf } from "@aftershock/process";

/**
 * The law whose density is Σ w·p(k, t) over its components, which all have the same histories. Its intensity is theirs
 * weighted by w·S(t): the longer nothing happens, the more it trusts the components that expected a long wait.
 */
export class MixtureLaw implements NextEventLaw {
  readonly size: number;
  /** Callers ask for the intensity and the compensator of the same queries, and both need every component's survival. */
  private last?: { at: Waits; compensators: Float64Array; shares: Float64Array[] };

  constructor(
    private readonly components: { law: NextEventLaw; weight: number }[],
    private readonly scale: LawScale,
    readonly space?: SpaceLaw,
    readonly sampleMagnitudes?: NextEventLaw["sampleMagnitudes"],
  ) {
    this.size = components[0].law.size;
  }

  intensity(at: Waits): Float64Array {
    const marks = this.scale.marks.length;
    const { shares } = this.survivals(at);
    const rates = new Float64Array(at.rows.length * marks);
    this.components.forEach(({ law }, index) => {
      const own = law.intensity(at);
      for (let query = 0; query < at.rows.length; query++) {
        const share = shares[index][query];
        for (let cell = query * marks; share > 0 && cell < (query + 1) * marks; cell++)
          rates[cell] += share * own[cell];
      }
    });
    return rates;
  }

  compensator(at: Waits): Float64Array {
    return this.survivals(at).compensators.slice();
  }

  componentsAt(at: Waits): { law: NextEventLaw; shares: Float64Array }[] {
    const { shares } = this.survivals(at);
    return this.components.map(({ law }, index) => ({ law, shares: shares[index] }));
  }

  moments(): { probabilities: Float64Array; meanWaits: Float64Array } {
    const marks = this.scale.marks.length;
    const probabilities = new Float64Array(this.size * marks);
    const moments = new Float64Array(probabilities.length);
    for (const { law, weight } of this.components) {
      const own = momentsOf(law, this.scale);
      for (let cell = 0; cell < moments.length; cell++) {
        const mass = weight * own.probabilities[cell] * (1 - own.lostMass[Math.floor(cell / marks)]);
        probabilities[cell] += mass;
        moments[cell] += mass * own.meanWaits[cell];
      }
    }
    return { probabilities, meanWaits: moments.map((moment, cell) => (moment > 0 ? moment / probabilities[cell] : 0)) };
  }

  sample(rows: Int32Array, random: Random): { waits: Float64Array; marks: Int32Array } {
    const weights = this.components.map(({ weight }) => weight);
    const choices = rows.map(() => random.categorical(weights));
    const draws = { waits: new Float64Array(rows.length).fill(Infinity), marks: new Int32Array(rows.length) };
    this.components.forEach(({ law }, index) => {
      const own = Int32Array.from(rows.keys()).filter((query) => choices[query] === index);
      if (own.length === 0) return;
      const from = { rows: own.map((query) => rows[query]), waits: new Float64Array(own.length) };
      const drawn = drawWaitsAndMarks(law, from, new Float64Array(own.length).fill(Infinity), random, this.scale);
      drawn.queries.forEach((query, event) => {
        draws.waits[own[query]] = drawn.waits[event];
        draws.marks[own[query]] = drawn.marks[event];
      });
    });
    return draws;
  }

  /** −log Σ w·S, and each component's share of that sum. */
  private survivals(at: Waits): { compensators: Float64Array; shares: Float64Array[] } {
    if (this.last?.at === at) return this.last;
    const shares = this.components.map(({ law, weight }) =>
      compensatorOf(law, at, this.scale).map((compensator) => Math.log(weight) - Math.min(compensator, 1e300)),
    );
    const compensators = at.waits.map((_, query) => {
      let largest = -Infinity;
      let total = 0;
      for (const logs of shares) largest = Math.max(largest, logs[query]);
      for (const logs of shares) {
        logs[query] = Math.exp(logs[query] - largest);
        total += logs[query];
      }
      for (const own of shares) own[query] /= total;
      return Math.max(0, -largest - Math.log(total));
    });
    this.last = { at, compensators, shares };
    return this.last;
  }
}
