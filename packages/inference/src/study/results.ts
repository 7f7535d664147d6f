import type { BlockScores, Comparison } from "../evaluation/results";

/** One model of a study. */
export interface StudyModel {
  model: string;
  /** What tables call it. By default its name and options. */
  label?: string;
  objective?: string;
  options?: Record<string, unknown>;
}

/** Figures from elsewhere, by the name of the data, a model's label and a metric. */
export type PublishedFigures = Record<string, Record<string, Record<string, { mean: number; deviation?: number }>>>;

export interface StudyRequest {
  /** As text, a model is "hhp", "hhp:ablation=latent,epochs=10" or, with a label, "No latent state=hhp:ablation=latent". */
  models: (string | StudyModel)[];
  /** How many seeds each model is fitted with; 5 by default. */
  seeds?: number;
  /** The first of them; 0 by default. */
  seed?: number;
  /** Each applies to every model that has an option of its name, and does not set it itself. */
  options?: Record<string, unknown>;
  split?: string;
  /** As for `fit`: the sequences are cases that end. */
  ends?: boolean;
  rareThreshold?: number;
  waitCut?: number;
  /** Also score forecasts of this many events. */
  events?: number;
  /** Also score forecasts of a window of this length. */
  horizon?: number;
  published?: PublishedFigures;
  /** What a reader should know of each data set, by its name. */
  notes?: Record<string, string>;
}

/** The events that the fits to one data set were scored on. */
export interface ScoredData {
  part: "test" | "validation";
  events: { train: number; validation: number; test: number };
  marks: number;
  timeUnit: string | null;
}

export interface FinishedCell {
  /** Only those that the model has. */
  metrics: Record<string, number>;
  /** Absent for a model with no likelihood. */
  scores?: BlockScores;
  scored: ScoredData;
  cpuSeconds: number;
  warnings: string[];
}

/** What one fit of a study gave. */
export type StudyCell = FinishedCell | { error: string };

export interface MetricSummary {
  mean: number;
  /** The sample standard deviation over seeds; null for one seed. */
  deviation: number | null;
  /** From 1, among the models that have this metric on these data. Equal means share their mean rank. */
  rank: number | null;
  published?: { mean: number; deviation?: number };
}

/** One model on one data set. */
export interface StudyRow {
  data: string;
  model: string;
  label: string;
  objective: string;
  /** Those that were set. */
  options: Record<string, unknown>;
  /** How many of its fits succeeded. */
  seeds: number;
  /** By the data's `rankedBy`. */
  rank: number | null;
  metrics: Record<string, MetricSummary>;
  fits: { seed: number; metrics?: Record<string, number>; cpuSeconds?: number; error?: string }[];
}

/** A paired test of two models on one data set. The first has the higher log-likelihood. */
export interface StudyComparison extends Pick<Comparison, "difference" | "pValue" | "includesSpace"> {
  data: string;
  first: string;
  second: string;
  interval: Comparison["interval"] | null;
  /** From the differences seed by seed; null for fewer than two seeds. */
  seedPValue: number | null;
  /** Whether both p-values are below 0.05. */
  isClear: boolean;
}

export interface StudyData extends Partial<ScoredData> {
  name: string;
  /** The metric of the rows' `rank`. */
  rankedBy: string;
  note?: string;
}

/** Models × seeds × data sets, as plain JSON. */
export interface Study {
  seeds: number[];
  data: StudyData[];
  /** By data set, in the order in which the models were given. */
  rows: StudyRow[];
  comparisons: StudyComparison[];
  /** For the models that are ranked on every data set: the best first. */
  ranks: { label: string; meanRank: number }[];
  warnings: string[];
}
