import { Random } from "@aftershock/base";
import type { Columns } from "../frame";
import { SmoothedMap } from "../smoothed-map";
import { Background } from "./background";
import type { BackgroundParts } from "./likelihood";
import type { Region } from "./region";

const FOLDS = 4;
const EVENTS_BETWEEN_PAUSES = 1024;

export interface MapRequest {
  positions: Columns;
  region: Region;
  kernels: number;
  /** Each event's probability of being background. */
  weights?: Float64Array;
  seed: number;
}

export function smoothMap({ positions, kernels, weights, seed }: MapRequest): Float64Array {
  return SmoothedMap.measure(positions, kernels, weights, new Random(seed));
}

/**
 * The background at each training event, from a map of the other parts of the catalogue. A map that held the event's
 * own sequence of aftershocks would take the credit for them, which it cannot do for sequences yet to come.
 */
export async function heldOutBackground(request: MapRequest, pause: () => Promise<void>): Promise<BackgroundParts> {
  const { positions, region, weights } = request;
  const count = positions[0].length;
  const parts = { map: new Float64Array(count).fill(1), uniform: new Float64Array(count).fill(1) };
  const placed = Int32Array.from(positions[0].keys()).filter((event) => !Number.isNaN(positions[0][event]));
  const folds = foldsOf(placed, weights);
  for (const fold of folds) {
    await pause();
    const others = positions.map((axis) =>
      folds.length > 1 ? axis.slice().fill(Number.NaN, fold[0], fold[fold.length - 1] + 1) : axis,
    );
    const map = new SmoothedMap(smoothMap({ ...request, positions: others }), positions.length);
    const background = new Background(map, region, 0);
    for (const [place, event] of fold.entries()) {
      if (place % EVENTS_BETWEEN_PAUSES === 0) await pause();
      parts.map[event] = background.mapDensity(positions.map((axis) => axis[event]));
      parts.uniform[event] = 1 / region.area;
    }
  }
  return parts;
}

/** Runs of consecutive events with about equal weight, none of them empty. */
function foldsOf(events: Int32Array, weights?: Float64Array): Int32Array[] {
  const total = events.reduce((sum, event) => sum + (weights?.[event] ?? 1), 0);
  const folds: Int32Array[] = [];
  for (let place = 0, start = 0, sofar = 0; place < events.length; place++) {
    sofar += weights?.[events[place]] ?? 1;
    if (place < events.length - 1 && sofar < (total * (folds.length + 1)) / FOLDS) continue;
    folds.push(events.subarray(start, place + 1));
    start = place + 1;
  }
  return folds;
}
