export { ForecastMapPage as default } from "../../../spatial/forecast-map-page";
