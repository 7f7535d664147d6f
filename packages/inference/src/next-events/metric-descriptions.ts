/** The scores of forecasts of several events, as tables show them. Lower is better for all. */
export const FORECAST_METRICS = [
  { name: "otd", title: "OTD", unit: "time", better: "lower" },
  { name: "countRmse", title: "RMSE of counts", unit: "events", better: "lower" },
  { name: "gapRmse", title: "RMSE of gaps", unit: "time", better: "lower" },
  { name: "smape", title: "sMAPE", unit: "percent", better: "lower" },
  { name: "bestGuessOtd", title: "OTD, best guess", unit: "time", better: "lower" },
  { name: "bestGuessCountRmse", title: "RMSE of counts, best guess", unit: "events", better: "lower" },
  { name: "bestGuessGapRmse", title: "RMSE of gaps, best guess", unit: "time", better: "lower" },
  { name: "bestGuessSmape", title: "sMAPE, best guess", unit: "percent", better: "lower" },
  { name: "timeCrps", title: "CRPS of times", unit: "time", better: "lower" },
  { name: "markBrier", title: "Brier score of marks", unit: "share", better: "lower" },
  { name: "windowDistance", title: "Window distance", unit: "events", better: "lower" },
  { name: "bestGuessWindowDistance", title: "Window distance, best guess", unit: "events", better: "lower" },
  { name: "windowCrps", title: "CRPS of the count", unit: "events", better: "lower" },
] as const;

export type ForecastMetricName = (typeof FORECAST_METRICS)[number]["name"];
