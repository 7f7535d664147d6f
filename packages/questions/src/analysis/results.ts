import type { DatedChangePoints } from "@aftershock/changepoints";
import type { Clock, LogDescription } from "@aftershock/events";
import type { DatedCases, DatedForecasts, FitSummary, MetricDescription, Prediction } from "@aftershock/inference";

/** A model, its fit check, the change points and a forecast, as plain JSON with dates as ISO 8601 strings. */
export interface Analysis {
  clock: Clock;
  data: LogDescription & {
    /** The events of all sequences, counted in equal bins. */
    counts: { start: number | string; end: number | string; events: number }[];
  };
  fit: Omit<FitSummary, "scores">;
  /** The names, units and meanings of the metrics in `fit`. */
  metrics: MetricDescription[];
  /** Null where the data are too short to search. */
  changes: DatedChangePoints | null;
  /** The next event after the longest sequence, or the riskiest open case. Null where it could not be predicted. */
  next: Pick<Prediction, "sequence" | "marks" | "medianWait" | "quantiles"> | null;
  /** For the longest few sequences, and for all together if they have dates. Null where it could not be made. */
  forecast: DatedForecasts | null;
  /** Where the sequences are cases that end: the open ones, and the forecast of the desk. */
  cases?: DatedCases;
  /** They say why a part is null, too. */
  warnings: string[];
}
