export { ForecastPage as default } from "../../../forecasts/forecast-page";
