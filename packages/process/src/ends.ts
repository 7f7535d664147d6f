/** How a model's sequences end. It is plain JSON, and a model file keeps it. */
export interface Ends {
  stages: Stages;
  /** Whose simulated futures give remaining times: the model's own, where they did clearly better on held-out cases. */
  remainingTimeFrom: "model" | "stages";
}

/**
 * The course of a case as a semi-Markov process: after each event it ends with some chance, or else waits for a next
 * event. Both depend on the case's stage, which a decision tree finds from its latest events.
 */
export interface Stages {
  /** The only marks after which a case can end. Empty if it can end after any. */
  closing: number[];
  /** For each mark, the kind that the trees know it by. The rarest of very many marks share one. */
  kinds: number[];
  /** For each mark, its number of events, and of cases that began with it. */
  markCounts: number[];
  openings: number[];
  /** How fast cases move in each hour of the local week, from Monday. Waits are counted in that working time. */
  week?: number[];
  /** Where each band of waits begins, from 0. The last has no end. */
  bands: number[];
  /** Its leaves are the chance of ending. */
  ending: StageTree<number>;
  waiting: StageTree<StageWaits>;
}

/** The root comes first, and a branch precedes its children. */
export type StageTree<Leaf> = ({ leaf: Leaf } | { feature: number; value: number; yes: number; no: number })[];

/** What follows in one stage, given that something does. */
export interface StageWaits {
  /** The rate of the next event in each band of waits. */
  hazards: number[];
  /** The shares of the kinds of the next event, for each of a few groups of bands: [groups][kinds]. */
  shares: number[][];
}
