import type { EventLog } from "@aftershock/events";
import { findModel } from "@aftershock/process";
import { describeDeskInputs, describePastOrigins } from "../covariates/ahead";
import { METHOD } from "../data-forecast/outlook";
import type { BacktestRequest } from "./results";

/** What a backtest does with the data's covariates and attributes, and which of its methods leave them out. */
export function describeUnreadInputs(
  data: EventLog,
  models: string[],
  { covariatesAhead, measure }: BacktestRequest,
): string[] {
  if (measure) return describeDeskInputs(data);
  const warnings: string[] = [];
  if (data.covariates) {
    const blind = models.filter((name) => !findModel(name).readsCovariates);
    warnings.push(describePastOrigins(covariatesAhead));
    if (blind.length > 0) warnings.push(`The covariates are not read by ${blind.join(", ")}.`);
  }
  if (data.sequences.some(({ attributes }) => attributes)) {
    // Several sequences are pooled into one stream of times and marks.
    const blind = models.filter((name) => data.sequences.length > 1 || !findModel(name).readsAttributes);
    warnings.push(`The attributes are not read by ${[METHOD, ...blind].join(", ")}.`);
  }
  return warnings;
}
