import { countAtMost } from "@aftershock/numerics";

export type Spacing = "even" | "log";

/** With log spacing, the first bin ends at this share of the support. */
const FIRST_SHARE = 1e-3;

/** The edges of a kernel's bins, from 0 to its support. A bin holds its lower edge and not its upper. */
export function binEdges(support: number, bins: number, spacing: Spacing): Float64Array {
  return Float64Array.from({ length: bins + 1 }, (_, edge) => {
    if (spacing === "even" || edge === 0 || bins === 1) return (support * edge) / bins;
    return support * FIRST_SHARE ** ((bins - edge) / (bins - 1));
  });
}

/** The bin of an age. It is the number of bins from the support on. */
export function binOf(edges: Float64Array, age: number): number {
  return Math.max(0, countAtMost(edges, age) - 1);
}

/** A Hawkes process whose kernels are step functions. */
export interface StepKernels {
  edges: Float64Array;
  /** [marks] */
  baselines: Float64Array;
  /** [triggered marks, triggering marks, bins] */
  heights: Float64Array;
}
