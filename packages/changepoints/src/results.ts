/** Times are numbers on the data's clock, and rates are events per unit of that clock in one sequence. */
export interface ChangePointResult {
  /** The detector that was asked for. */
  method: string;
  /** Whether the sequences were searched together, as trials on one clock. */
  joint: boolean;
  /** Present where the number of changes was chosen and not given. */
  falseAlarmRate?: number;
  /** The cycles that were allowed for, in words, if any were. Rates are then those of an average time. */
  cycles?: string[];
  marks: string[];
  /** In order of sequence, then time. Empty means that nothing changed. */
  changePoints: ChangePoint[];
  segments: Segment[];
  /** Curves to plot, for the first few timelines searched. */
  curves: ChangeCurves[];
  warnings: string[];
}

export interface ChangePoint {
  /** Absent in a joint search. */
  sequence?: string;
  time: number;
  /** The number of events before the change; in a joint search, over all trials. */
  index: number;
  /** The detector's score, a log-likelihood ratio in nats. */
  score: number;
  /** A bound on the chance of so strong a change anywhere in steady data. Only the parametric detectors give it. */
  pValue?: number;
  /** Where the change lies with about 95% confidence. */
  interval: { start: number; end: number };
  before: Behaviour;
  after: Behaviour;
  /** What differs across the change by more than chance. */
  differences: Difference[];
}

export type Difference = "rate" | "markShares" | "branchingRatio";

/** How the process behaves in a segment. */
export interface Behaviour {
  rate: number;
  /** Follows `marks`. */
  markShares: number[];
  /** The share of events that earlier events triggered. */
  branchingRatio: number;
}

export interface Segment extends Behaviour {
  sequence?: string;
  start: number;
  end: number;
  events: number;
}

export interface ChangeCurves {
  sequence?: string;
  /** The segment model that the intervals come from; for `auto`, the one that it chose. */
  segmentModel: "poisson" | "hawkes";
  /** The score that a change had to pass, for the detectors that set one by simulation. */
  threshold?: number;
  score: { time: number; score: number }[];
  rate: { start: number; end: number; rate: number }[];
  /** Every event, or an even sample of them. Marks index `marks`. */
  events: { time: number; mark: number }[];
}
