/** The metrics that get a column where they apply, by their short names. Any other gets one while it ranks. */
export const METRIC_HEADERS: Record<string, string | undefined> = {
  logLikelihood: "Log-likelihood",
  spaceLogLikelihood: "Space LL",
  rmse: "RMSE",
  accuracy: "Accuracy",
  macroF1Rare: "F1, rare",
  mmaeRare: "MMAE, rare",
  ksStatistic: "KS",
};

/** The metrics to ask for, when `ranking` ranks. */
export function shownMetrics(ranking?: string | null): string[] {
  return [...Object.keys(METRIC_HEADERS), ...(ranking ? [ranking] : [])];
}
