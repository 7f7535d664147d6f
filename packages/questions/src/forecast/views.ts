import type { View } from "@aftershock/report";
import type { ForecastResult } from "./schema";
import { countsTable, periodsTable } from "./tables";

export function forecastViews(result: ForecastResult): View[] {
  return [periodsTable(result) ?? [], countsTable(result)].flat();
}
