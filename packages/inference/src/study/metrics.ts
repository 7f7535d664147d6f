// It reaches nothing that computes, so a browser can import it.
import { METRICS } from "../evaluation/metric-descriptions";
import { FORECAST_METRICS } from "../next-events/metric-descriptions";

export { FORECAST_METRICS };

export interface StudyMetric {
  name: string;
  title: string;
  unit: string;
  better: "higher" | "lower";
}

/** What every model with a likelihood has, where some of a study's models score positions and others do not. */
export const TIME_AND_MARK = "timeAndMarkLogLikelihood";

export const STUDY_METRICS: readonly StudyMetric[] = [
  { name: TIME_AND_MARK, title: "Time and mark log-likelihood", unit: "nats per event", better: "higher" },
  ...METRICS,
  ...FORECAST_METRICS,
];
