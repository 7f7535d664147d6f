import { NODE_COUNT, NODES } from "./lobatto";

/**
 * A stretch of the half-line t ≥ 0, mapped onto [−1, 1] evenly in u = log(1 + t / scale). Decays on many time scales
 * and heavy tails are smooth in u, so that a few panels cover many orders of magnitude.
 */
export interface PanelSpan {
  scale: number;
  /** In u. */
  start: number;
  width: number;
}

export function timeInPanel({ scale, start, width }: PanelSpan, x: number): number {
  return scale * Math.expm1(start + (width * (x + 1)) / 2);
}

/** The inverse of `timeInPanel`. */
export function placeInPanel({ scale, start, width }: PanelSpan, time: number): number {
  return (2 * (Math.log1p(time / scale) - start)) / width - 1;
}

/** One trial panel of one item. The object and its arrays are reused. */
export interface Panel extends PanelSpan {
  item: number;
  /** The panel's place among those last given to `evaluate`. */
  slot: number;
  /** t and dt/dx at each node. */
  times: Float64Array;
  slopes: Float64Array;
}

/** Many integrals from 0 that are worked out side by side, so that the integrand is called on large batches. */
export interface Integrand {
  /** Computes and keeps the values for one round. `times` is [items, NODE_COUNT]. */
  evaluate(items: Int32Array, times: Float64Array): void;
  /** The panel's estimated error as a multiple of what is tolerable. */
  judge(panel: Panel): number;
  /** Adds the panel just judged to its item's result. Returns whether that item is finished. */
  accept(panel: Panel): boolean;
}

const FIRST_WIDTH = 3;
const WIDEST = 6;
/** After this many rounds panels are kept wide whatever their error, which averages out endless oscillation. */
const CAREFUL_ROUNDS = 250;
const MOST_ROUNDS = 500;

/**
 * Adaptive quadrature that marches each item from 0 towards `ends[item]`, in order, choosing the width of each panel
 * from the error of the last. No item's result depends on the others. Each round evaluates `stride` panels of every
 * item, and those after one that fails are wasted: a long stride suits few items, where calls cost more than queries.
 * Returns how far each got, which falls short of its end where it was finished or stopped being finite.
 */
export function march(integrand: Integrand, scales: Float64Array, ends: Float64Array, stride = 1): Float64Array {
  const limits = ends.map((end, item) => Math.log1p(end / scales[item]));
  const starts = new Float64Array(ends.length);
  const widths = limits.map((limit) => (limit < 1.3 * FIRST_WIDTH ? limit : FIRST_WIDTH) / Math.sqrt(stride));
  const times = new Float64Array(NODE_COUNT);
  const slopes = new Float64Array(NODE_COUNT);
  const panel: Panel = { item: 0, slot: 0, scale: 0.5, start: 0.5, width: 0.5, times, slopes };

  /** Tries an item's panels in turn, and returns whether it goes on. */
  const step = (item: number, firstSlot: number, allTimes: Float64Array, isCareful: boolean): boolean => {
    panel.item = item;
    panel.scale = scales[item];
    let error = 0;
    let narrowest = 0;
    for (panel.slot = firstSlot; panel.slot < firstSlot + stride; panel.slot++) {
      panel.start = starts[item];
      panel.width = Math.min(widths[item], limits[item] - panel.start);
      for (let node = 0; node < NODE_COUNT; node++) {
        times[node] = allTimes[panel.slot * NODE_COUNT + node];
        slopes[node] = ((times[node] + panel.scale) * panel.width) / 2;
      }
      error = integrand.judge(panel);
      narrowest = isCareful ? 1e-7 * panel.start + 1e-9 : 0.1;
      if (!(error <= 1 || panel.width <= narrowest)) break;
      if (!Number.isFinite(error)) return false;
      const isLast = panel.width >= limits[item] - panel.start;
      starts[item] = isLast ? limits[item] : panel.start + panel.width;
      if (integrand.accept(panel) || isLast) return false;
    }
    const factor = Number.isFinite(error) ? Math.min(3, Math.max(0.15, 0.8 * error ** (-1 / 6))) : 0.15;
    widths[item] = Math.min(Math.max(panel.width * factor, narrowest), WIDEST);
    return true;
  };

  let active = Int32Array.from(ends.keys()).filter((item) => limits[item] > 0);
  for (let round = 0; active.length > 0 && round < MOST_ROUNDS; round++) {
    const items = new Int32Array(active.length * stride);
    const allTimes = new Float64Array(items.length * NODE_COUNT);
    for (let slot = 0; slot < items.length; slot++) {
      const item = active[Math.floor(slot / stride)];
      const start = Math.min(starts[item] + (slot % stride) * widths[item], limits[item]);
      const span = { scale: scales[item], start, width: Math.min(widths[item], limits[item] - start) };
      items[slot] = item;
      for (let node = 0; node < NODE_COUNT; node++) allTimes[slot * NODE_COUNT + node] = timeInPanel(span, NODES[node]);
    }
    integrand.evaluate(items, allTimes);
    active = active.filter((item, place) => step(item, place * stride, allTimes, round < CAREFUL_ROUNDS));
  }
  return starts.map((start, item) => (start >= limits[item] ? ends[item] : scales[item] * Math.expm1(start)));
}
