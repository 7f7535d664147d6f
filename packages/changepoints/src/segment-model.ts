/** The best parameters for one range of steps. Ranges are [from, to), and likelihoods are in nats. */
export interface Regime {
  logLikelihood: number;
  /** The log-likelihood of each step of any range under these parameters: [to − from]. */
  terms(from: number, to: number): Float64Array;
  /** Half the score statistic of another range at these parameters, which approximates its log-likelihood ratio. */
  score(from: number, to: number): number;
}

/** A change at `index`, and the log-likelihood that it gains over no change. */
export interface Split {
  index: number;
  gain: number;
}

/** How the events of a segment are modelled. Any search works with any segment model. */
export interface SegmentModel {
  /** The number of steps. */
  readonly size: number;
  /** The number of parameters that a change sets free. */
  readonly degrees: number;
  fit(from: number, to: number): Regime;
  /** The exact gain of a change at each index of the range, where that has a closed form: [to − from]. */
  gains?(from: number, to: number): Float64Array;
  /** The model of the given steps, in the given order. Drawing them at random gives data with no change. */
  resample(steps: Int32Array): SegmentModel;
}

/** A score at each of some indices, for plotting and for the area under the ROC curve. */
export type ScoreCurve = Split[];

/** A change that a search found. */
export interface Change extends Split {
  /** The chance of so strong a change anywhere in steady data, where the search can tell. */
  pValue?: number;
}
