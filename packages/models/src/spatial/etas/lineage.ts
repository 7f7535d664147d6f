import type { EventSequence } from "@aftershock/events";
import { ParentTree } from "@aftershock/tensor/parents";
import type { EventDetails } from "../../classical/state-process";
import { logKernelConstant } from "../power-law-kernel";
import type { Recorded } from "./region";
import type { Kernels } from "./values";

/** An event as a source of others. */
export interface Parent {
  time: number;
  /** In standard units, as are `point` and `width`. */
  magnitude: number;
  /** The offspring of an event with no position fall as the background does. */
  point?: number[];
  width: number;
  /** What multiplies the Omori law: for all its offspring, and for those that the catalogue records. */
  productivity: number;
  recordedProductivity: number;
  recorded?: Recorded;
}

/**
 * What a tree sums. `placed`: the rate at a point, from the parents that have a position. `unplaced`: the rate, over all
 * of space, from the others. `all`: the recorded rate, over all of space, from both.
 */
export type Sum = "placed" | "unplaced" | "all";

export function parentOf(kernels: Kernels, time: number, details?: EventDetails): Parent {
  const magnitude = kernels.magnitudes.standardise(details?.magnitude);
  const point = kernels.frame.standardPoint(details?.position);
  const width = kernels.width * Math.exp(kernels.gamma * magnitude);
  const productivity = kernels.productivity * Math.exp(kernels.alpha * magnitude);
  const recorded = point && kernels.region.recordedShare(point, width, kernels.tail);
  const recordedProductivity = productivity * (recorded?.share ?? 1);
  return { time, magnitude, point, width, productivity, recordedProductivity, recorded };
}

/** One event of a sequence, with its time counted from `origin`. */
export function parentIn(kernels: Kernels, sequence: EventSequence, event: number, origin: number): Parent {
  const position = sequence.positions?.map((axis) => axis[event]);
  return parentOf(kernels, sequence.times[event] - origin, { position, magnitude: sequence.magnitudes?.[event] });
}

/** The first so many events of a lineage, and all before it. */
export interface Prefix {
  lineage: Lineage;
  seen: number;
}

/** A run of events that only grows, so that histories which begin alike can share it and its trees. */
export class Lineage {
  readonly parents: Parent[] = [];
  private readonly trees: Partial<Record<Sum, ParentTree>> = {};

  constructor(
    private readonly kernels: Kernels,
    readonly before?: Prefix,
  ) {}

  /** The first `seen` events and then another, in a new lineage if this one has already gone on differently. */
  extend(seen: number, parent: Parent): Prefix {
    const lineage = seen === this.parents.length ? this : new Lineage(this.kernels, { lineage: this, seen });
    return { lineage, seen: lineage.parents.push(parent) };
  }

  /** Over this lineage's own events. */
  tree(sum: Sum): ParentTree {
    const { c, p, tau, tail, frame, walk } = this.kernels;
    const power = sum === "placed" ? tail + frame.dimensions / 2 : 0;
    this.trees[sum] ??= new ParentTree({ c, p, taper: 1 / tau, power }, walk);
    const tree = this.trees[sum];
    const constant = logKernelConstant(tail, frame.dimensions);
    while (tree.size < this.parents.length) {
      const { time, point, width, productivity, recordedProductivity } = this.parents[tree.size];
      if (sum === (point ? "unplaced" : "placed")) tree.push(time, -Infinity);
      else if (sum !== "placed") tree.push(time, Math.log(recordedProductivity / c));
      else tree.push(time, Math.log(productivity / c) + constant + 2 * tail * Math.log(width), point, width);
    }
    return tree;
  }
}
