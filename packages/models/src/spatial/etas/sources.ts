import type { ParentSum, WalkOptions } from "@aftershock/tensor/parents";
import type { Lineage } from "./lineage";
import type { Kernels } from "./values";

/** The intensity at one of a lineage's own events, by where it comes from. */
export interface Sources {
  event: number;
  background: number;
  /** Sums over disjoint sets of earlier events. */
  triggered: ParentSum[];
  intensity: number;
}

export interface SourceRequest extends Omit<WalkOptions, "window"> {
  /** The events [first, end). */
  first: number;
  end: number;
  /** Whether any event of the lineage lacks a position. */
  hasUnplaced: boolean;
  /** The background's density at an event that has a position. */
  densityAt(event: number): number;
  /** As in `ParentQuery`. */
  offset?(): number;
}

/** Events are best asked for this many at a time, between pauses. */
export const EVENTS_PER_CALL = 1024;

/** For an event with no position these are rates over all of space. */
export function sourcesOf(kernels: Kernels, lineage: Lineage, request: SourceRequest): Sources[] {
  const { parents } = lineage;
  const events = Array.from({ length: request.end - request.first }, (_, place) => request.first + place);
  const sources = events.map((event): Sources => {
    const background = kernels.rate * (parents[event].point ? request.densityAt(event) : 1);
    return { event, background, triggered: [], intensity: background };
  });
  const placed = sources.filter(({ event }) => parents[event].point);
  const add = (sum: "placed" | "unplaced" | "all", to: Sources[], factorOf: (own: Sources) => number): void => {
    if (to.length === 0) return;
    const queries = to.map((own) => {
      const { time, point = [] } = parents[own.event];
      const floor = own.background / factorOf(own);
      return { seen: own.event, time, point: sum === "placed" ? point : [], floor, offset: request.offset?.() };
    });
    const sums = lineage.tree(sum).sum(queries, { ...request, window: kernels.window });
    for (const [query, own] of to.entries()) {
      const found = sums[query];
      found.total *= factorOf(own);
      found.greatest *= factorOf(own);
      own.triggered.push(found);
      own.intensity += found.total;
    }
  };
  add("placed", placed, ({ event }) => kernels.region.chanceOfRecord(parents[event].point ?? []));
  if (request.hasUnplaced) {
    const unplaced = sources.filter(({ event }) => !parents[event].point);
    add("unplaced", placed, ({ background }) => background / kernels.rate);
    add("all", unplaced, () => 1);
  }
  return sources;
}
