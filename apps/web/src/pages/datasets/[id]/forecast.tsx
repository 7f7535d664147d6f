export { DatasetForecastPage as default } from "../../../forecasts/dataset-forecast-page";
