/**
 * How far one sequence of aftershocks may depart from the fitted model. Each `mean` and `deviation` is of a normal
 * prior on the logarithm of a factor, unless it says otherwise. Times are in days.
 */
export const PRIOR = {
  /** On the background rate in the last year. */
  level: { mean: 0, deviation: 0.4 },
  /** On the productivity of the sequence's smaller events. */
  secondary: { mean: -0.05, deviation: 0.4 },
  /** No factor: it is added to Omori's p, for all of the sequence. */
  decay: { mean: 0.04, deviation: 0.14 },
  /** On Omori's c for the large shocks. */
  onset: { mean: 0, deviation: 1.6 },
  /** On the number of events for each one that is listed, by `completeness`. */
  blindness: { mean: 0, deviation: 1.2 },
  /** No factor: how many magnitudes completeness falls for each tenfold age of a shock. */
  fading: { mean: 1, deviation: 0.15 },
  /** On the b-value. */
  slope: { mean: 0, deviation: 0.1 },
  /** On a large shock's productivity. Its lower tail is the longer, for shocks at the edge of a network. */
  shock: { mean: 0.9, deviation: 0.7, skew: 0.35 },
  /**
   * A generic sequence. A shock of magnitude M has 10^(a + M − m) / pivot direct aftershocks a day of magnitude m or
   * more at the age `pivot`. Its c is `c` at magnitude 6, and grows tenfold with each unit.
   */
  generic: { a: -2.5, p: 1.24, c: 0.002 },
  /** At the age `pivot`, a catalogue is complete from this far below a shock's magnitude (after Helmstetter et al.). */
  completeness: 3.9,
  /** The age at which a change of decay leaves the rate as it is. */
  pivot: 0.1,
  /** Deviations for what the past cannot tell: how the rates will wander, and how productive a new shock will be. */
  drift: { level: 0.15, sequence: 0.25, newShock: 0.7 },
  /** Real sequences are rougher than the model, so however many events there are, they weigh at most as this many. */
  mostEvidence: { before: 60, sequence: 500 },
  /** For the same reason a moment of the sequence weighs as this power of the share of its age that had passed. */
  recency: 0.6,
  /** The mean number of direct offspring within a year is held below this, so that no cascade explodes. */
  mostBranching: 0.98,
} as const;
