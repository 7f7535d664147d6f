import type { Random } from "@aftershock/base";
import { logSumExp } from "@aftershock/numerics";
import type { ModelSpec, NextEventLaw, Waits } from "@aftershock/process";
import type { EtasState } from "../etas/state";

/** The part of the law that comes from ETAS, after each history. */
export interface Blend {
  states: EtasState[];
  /** Its log odds against the network's own law. */
  odds: Float32Array;
  /** The factor on its rate. */
  speeds: Float32Array;
  /** [histories, marks] */
  marks: Float32Array;
}

/** A mixture of two densities of the next wait and mark, with shares that differ by history. Times are in mean gaps. */
export class BlendedWaits {
  private readonly own: Required<Pick<NextEventLaw, "intensity" | "compensator" | "moments" | "sample">>;
  private readonly meanGap: number;
  private readonly width: number;

  constructor(
    { intensity, compensator, moments, sample }: NextEventLaw,
    private readonly blend: Blend,
    { scaling, marks }: ModelSpec<unknown>,
  ) {
    if (!compensator || !moments || !sample) throw new Error("The network's law of waits has no closed forms.");
    this.own = { intensity, compensator, moments, sample };
    this.meanGap = scaling.meanGap;
    this.width = marks.length;
  }

  intensity(at: Waits): Float64Array {
    const { blend, meanGap, width } = this;
    const rates = this.own.intensity(at);
    for (const [query, own] of this.own.compensator(at).entries()) {
      const row = at.rows[query];
      const odds = blend.odds[row] - this.etasCompensator(row, at.waits[query]) + own;
      const rate = sigmoid(odds) * blend.speeds[row] * meanGap * blend.states[row].totalRate(at.waits[query] * meanGap);
      for (let mark = 0, cell = query * width; mark < width; mark++, cell++) {
        rates[cell] = sigmoid(-odds) * rates[cell] + rate * blend.marks[row * width + mark];
      }
    }
    return rates;
  }

  compensator(at: Waits): Float64Array {
    return this.own.compensator(at).map((own, query) => {
      const odds = this.blend.odds[at.rows[query]];
      const survivals = Float64Array.of(odds - this.etasCompensator(at.rows[query], at.waits[query]), -own);
      return Math.max(0, logSumExp(Float64Array.of(odds, 0)) - logSumExp(survivals));
    });
  }

  /** Both parts give the marks the same chances. */
  moments(): { probabilities: Float64Array; meanWaits: Float64Array } {
    const { probabilities, meanWaits } = this.own.moments();
    for (const [row, state] of this.blend.states.entries()) {
      const share = sigmoid(this.blend.odds[row]);
      const meanWait = state.meanWait(this.blend.speeds[row]) / this.meanGap;
      for (let cell = row * this.width; cell < (row + 1) * this.width; cell++) {
        meanWaits[cell] = share * meanWait + (1 - share) * meanWaits[cell];
      }
    }
    return { probabilities, meanWaits };
  }

  sample(rows: Int32Array, random: Random): { waits: Float64Array; marks: Int32Array } {
    const { states, odds, speeds } = this.blend;
    const { waits, marks } = this.own.sample(rows, random);
    for (const [draw, row] of rows.entries()) {
      if (random.uniform() < sigmoid(odds[row]))
        waits[draw] = states[row].sampleWait(random, speeds[row]) / this.meanGap;
    }
    return { waits, marks };
  }

  private etasCompensator(row: number, wait: number): number {
    return this.blend.speeds[row] * this.blend.states[row].compensator(wait * this.meanGap);
  }
}

function sigmoid(odds: number): number {
  return 1 / (1 + Math.exp(-odds));
}
