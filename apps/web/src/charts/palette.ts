export { DISTINCT_SERIES, type LegendItem, REFERENCE_COLOR, seriesColor, seriesLegend } from "@aftershock/report";
