import type { Random } from "@aftershock/base";
import type { ParentQuery } from "@aftershock/tensor/parents";
import type { EventDetails } from "../../classical/state-process";
import type { ClusterState } from "../cluster-process";
import { drawFromKernel } from "../power-law-kernel";
import { Decays } from "./decays";
import { Lineage, type Parent, type Prefix, parentOf } from "./lineage";
import type { EtasValues } from "./values";

/** For `WalkOptions`. */
export const SCORING_TOLERANCE = 1e-5;
const DRAWING_TOLERANCE = 1e-3;

/** The rows of a state's amplitudes: of all parents, of those with no position, and then times each mean coordinate. */
const ROW = { all: 0, unplaced: 1, mean: 2 } as const;
/** Of the trapezoid rule for the mean wait, in the wait's logarithm. */
const LOG_WAIT_STEP = 0.6;

/** A place and a wait after a history. */
export interface PlaceQuery {
  state: EtasState;
  wait: number;
  point: number[];
}

/** A history in which every event can still trigger others. A step costs the same however long it is. */
export class EtasState implements ClusterState {
  static empty(values: EtasValues): EtasState {
    const decays = new Decays(values);
    const amplitudes = new Float64Array((ROW.mean + values.frame.dimensions) * decays.size);
    return new EtasState(values, decays, amplitudes, 0);
  }

  /**
   * The triggered intensity at each place, per unit of time and of standard space. `floors` are as in `ParentQuery`.
   * Queries that share a lineage are answered together, on the native threads.
   */
  static triggeredAt(queries: PlaceQuery[], floors: number[], tolerance = SCORING_TOLERANCE): number[] {
    const batches = new Map<Lineage, { asked: ParentQuery[]; numbers: number[] }>();
    const rates = queries.map(({ state, wait, point }, number) => {
      for (const { lineage, seen } of state.prefixes()) {
        const batch = batches.get(lineage) ?? { asked: [], numbers: [] };
        batches.set(lineage, batch);
        batch.asked.push({ seen, time: state.now + wait, point, floor: floors[number] });
        batch.numbers.push(number);
      }
      const unplaced = state.sumOf(ROW.unplaced, wait);
      return unplaced > 0 ? unplaced * state.values.background.density(point) : 0;
    });
    for (const [lineage, { asked, numbers }] of batches) {
      const { window, region } = queries[0].state.values;
      for (const [query, { total }] of lineage.tree("placed").sum(asked, { tolerance, window }).entries()) {
        rates[numbers[query]] += total * region.chanceOfRecord(asked[query].point);
      }
    }
    return rates;
  }

  static logDensities(queries: PlaceQuery[]): Float64Array {
    const backgrounds = queries.map(({ state, point }) => state.values.rate * state.values.background.density(point));
    return Float64Array.from(EtasState.triggeredAt(queries, backgrounds), (triggered, query) =>
      Math.log((backgrounds[query] + triggered) / queries[query].state.totalRate(queries[query].wait)),
    );
  }

  private constructor(
    readonly values: EtasValues,
    private readonly decays: Decays,
    /** Of each exponential at `now`: [rows, decays]. */
    private readonly amplitudes: Float64Array,
    private readonly now: number,
    private readonly prefix?: Prefix,
  ) {}

  triggeredRate(wait: number): number {
    return this.sumOf(ROW.all, wait);
  }

  totalRate(wait: number): number {
    return this.values.rate + this.triggeredRate(wait);
  }

  intensity(wait: number, out: Float64Array, offset: number): void {
    const { shares } = this.values;
    const total = this.totalRate(wait);
    for (let mark = 0; mark < shares.length; mark++) out[offset + mark] = shares[mark] * total;
  }

  compensator(wait: number): number {
    const { amplitudes, decays } = this;
    const { gone, lifetimes, size } = decays;
    decays.pass(wait);
    let total = this.values.rate * wait;
    for (let term = 0; term < size; term++) total += amplitudes[term] * gone[term] * lifetimes[term];
    return total;
  }

  /** With the whole rate multiplied by `speed`. */
  meanWait(speed = 1): number {
    let wait = 1e-3 / (speed * this.totalRate(0));
    let total = wait / Math.expm1(LOG_WAIT_STEP);
    for (let term = wait; term > 1e-9 * total; wait *= Math.exp(LOG_WAIT_STEP)) {
      const survival = Math.exp(-speed * this.compensator(wait));
      total += wait * survival;
      term = survival * (wait + 1 / (speed * this.values.rate));
    }
    return total * LOG_WAIT_STEP;
  }

  /** By thinning: the rate only falls while nothing happens, so its present value bounds it. */
  sampleWait(random: Random, speed = 1): number {
    for (let wait = 0, bound = this.totalRate(0); ; ) {
      wait += random.exponential() / (speed * bound);
      const rate = this.totalRate(wait);
      if (!(random.uniform() * bound > rate)) return wait;
      bound = rate;
    }
  }

  after(wait: number, _: number, details?: EventDetails): EtasState {
    const { values, decays } = this;
    const { left, heights, size } = decays;
    const parent = parentOf(values, this.now + wait, details);
    const factors = [1, parent.point ? 0 : 1, ...(parent.recorded ?? values.background).mean];
    const amplitudes = this.amplitudes.slice();
    decays.pass(wait);
    for (let row = 0, cell = 0; row < factors.length; row++) {
      const added = factors[row] * parent.recordedProductivity;
      for (let term = 0; term < size; term++, cell++) {
        amplitudes[cell] = amplitudes[cell] * left[term] + added * heights[term];
      }
    }
    const { lineage, seen } = this.prefix ?? { lineage: new Lineage(values), seen: 0 };
    return new EtasState(values, decays, amplitudes, parent.time, lineage.extend(seen, parent));
  }

  logDensity(wait: number, point: number[]): number {
    return EtasState.logDensities([{ state: this, wait, point }])[0];
  }

  /** `triggeredShare` is the chance that the event is triggered: by default, the model's own. */
  mean(wait: number, triggeredShare = this.triggeredRate(wait) / this.totalRate(wait)): number[] {
    const triggered = this.triggeredRate(wait);
    return this.values.background.mean.map((own, axis) =>
      triggered > 0 ? own + triggeredShare * (this.sumOf(ROW.mean + axis, wait) / triggered - own) : own,
    );
  }

  draw(wait: number, random: Random, triggeredShare = this.triggeredRate(wait) / this.totalRate(wait)): number[] {
    const { background, region, tail } = this.values;
    const { point, width = 0 } = (random.uniform() < triggeredShare && this.drawParent(wait, random)) || {};
    if (!point) return background.draw(random);
    const displaced = (): number[] =>
      drawFromKernel(tail, point.length, random).map((offset, axis) => point[axis] + width * offset);
    return region.drawRecorded(displaced, random);
  }

  private drawParent(wait: number, random: Random): Parent | undefined {
    const options = { tolerance: DRAWING_TOLERANCE, window: this.values.window, draws: 1 };
    const query = { time: this.now + wait, point: [], floor: this.triggeredRate(wait), offset: random.uniform() };
    let chosen: Parent | undefined;
    let sofar = 0;
    for (const { lineage, seen } of this.prefixes()) {
      const [{ total, drawn }] = lineage.tree("all").sum([{ ...query, seen }], options);
      sofar += total;
      if (random.uniform() * sofar < total) chosen = lineage.parents[drawn[0]];
    }
    return chosen;
  }

  private *prefixes(): Generator<Prefix> {
    for (let prefix = this.prefix; prefix; prefix = prefix.lineage.before) yield prefix;
  }

  private sumOf(row: number, wait: number): number {
    const { amplitudes, decays } = this;
    const { left, size } = decays;
    decays.pass(wait);
    let total = 0;
    for (let term = 0, cell = row * size; term < size; term++, cell++) total += amplitudes[cell] * left[term];
    return total;
  }
}
