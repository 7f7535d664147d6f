// The arrays that the tree of parents shares with its two walks: plain-sums.ts and native/parent-sums.cpp.

/** The children of a node. A block of level l holds BRANCHES^(l + 1) consecutive events, and there are as many levels. */
export const BRANCHES = 8;

/** An event is a point with four coordinates from `x` on: its position, padded with zeros, and its kernel's width. */
export const EVENT = { time: 0, logWeight: 1, x: 2, width: 5 } as const;
export const EVENT_WIDTH = 6;

/** A node starts as an event does, with its events' total weight and weighted means. The rest bounds its error. */
export const NODE = {
  ...EVENT,
  radius: 6,
  narrowest: 7,
  latest: 8,
  timeVariance: 9,
  spaceVariance: 10,
  heaviestShare: 11,
} as const;
export const NODE_WIDTH = 12;

/** As `ParentQuery` has them. */
export const QUERY = { seen: 0, time: 1, x: 2, floor: 5, offset: 6 } as const;
export const QUERY_WIDTH = 7;

/**
 * Answers each query.
 *
 * @param children [nodes, BRANCHES]: events' numbers, or the complements (`~`) of nodes'.
 * @param roots At `first + level`, the node of the block of that level that starts with the event `first`.
 * @param settings c, p, taper, power, tolerance, window, draws, and 1 to find the likeliest parent.
 * @param sums Filled with [queries, 2]: the sum, and its greatest term.
 * @param picks Filled with [queries, 1 + draws]: the event of the greatest term, then those drawn; −1 for none.
 */
export type SumParents = (
  events: Float64Array,
  nodes: Float64Array,
  children: Int32Array,
  roots: Int32Array,
  settings: Float64Array,
  queries: Float64Array,
  sums: Float64Array,
  picks: Int32Array,
) => void;
