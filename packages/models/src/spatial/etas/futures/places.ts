import type { Random } from "@aftershock/base";
import { countAtMost } from "@aftershock/numerics";
import { type Columns, toColumns } from "../../frame";
import { drawFromKernel } from "../../power-law-kernel";
import type { EtasValues } from "../values";
import type { Ancestors, Evidence } from "./evidence";
import type { Source } from "./sources";

/** Ancestors' weights are summed by blocks of this many, which keeps the sums small beside the history. */
const BLOCK = 32;
/** An ancestor this many lifetimes old has no weight left in a decay. */
const FORGOTTEN = 30;

/** Says where simulated events fall, given what caused each. */
export class Placer {
  private readonly runningWeights = new Map<Ancestors, Float64Array[]>();

  constructor(
    private readonly values: EtasValues,
    private readonly evidence: Evidence,
  ) {}

  /** `causes` are the indices of earlier simulated events, or −1 − the index of a source. */
  place(causes: number[], magnitudes: number[], sources: Source[], random: Random): Columns {
    const points: number[][] = [];
    for (const cause of causes) {
      const isSimulated = cause >= 0;
      points.push(
        isSimulated ? this.near(points[cause], magnitudes[cause], random) : this.from(sources[-1 - cause], random),
      );
    }
    return this.values.frame.restore(toColumns(points, this.values.frame.dimensions));
  }

  private from({ parent }: Source, random: Random): number[] {
    if (parent === undefined) return this.values.background.draw(random);
    const { positions, magnitudes } = this.evidence.history;
    const event = typeof parent === "number" ? parent : this.drawAncestor(parent.ancestors, parent.term, random);
    return this.near(
      this.values.frame.standardPoint(positions?.map((axis) => axis[event])),
      magnitudes?.[event],
      random,
    );
  }

  private near(point: number[] | undefined, magnitude: number | undefined, random: Random): number[] {
    const { background, region, magnitudes, gamma, tail } = this.values;
    if (!point) return background.draw(random);
    const width = this.values.width * Math.exp(gamma * magnitudes.standardise(magnitude));
    const displaced = (): number[] =>
      drawFromKernel(tail, point.length, random).map((offset, axis) => point[axis] + width * offset);
    return region.drawRecorded(displaced, random);
  }

  /** One of the ancestors, in proportion to its part in one decay. Blocks count back from the latest event. */
  private drawAncestor(ancestors: Ancestors, term: number, random: Random): number {
    const { history, now, decays, productivityOf } = this.evidence;
    const { first, end } = ancestors;
    const ageOf = (event: number): number => (now - history.times[event]) / decays.lifetimes[term];
    const weightOf = (event: number): number => productivityOf(event) * Math.exp(-ageOf(event));
    const byTerm = this.runningWeights.get(ancestors) ?? [];
    this.runningWeights.set(ancestors, byTerm);
    if (!byTerm[term]) {
      const running = [0];
      for (let event = end - 1; event >= first && (event === end - 1 || ageOf(event) < FORGOTTEN); event--) {
        if ((end - 1 - event) % BLOCK === 0) running.push(running[running.length - 1]);
        running[running.length - 1] += weightOf(event);
      }
      byTerm[term] = Float64Array.from(running);
    }
    const running = byTerm[term];
    const target = random.uniform() * running[running.length - 1];
    const block = Math.min(running.length - 2, countAtMost(running, target) - 1);
    let event = end - 1 - block * BLOCK;
    for (let rest = target - running[block] - weightOf(event); rest > 0 && event > first; ) rest -= weightOf(--event);
    return event;
  }
}
