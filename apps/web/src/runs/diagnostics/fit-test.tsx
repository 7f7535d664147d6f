import type { ReactNode } from "react";
import { statePValue } from "../../format/metrics";
import { formatPercent, plural } from "../../format/numbers";
import { Notice } from "../../ui/states";
import type { Diagnostics } from "./diagnostics-query";

/** A KS p-value below this rejects the model. */
export const FIT_TEST_LEVEL = 0.05;

export function FitTest({ events, ksStatistic, ksPValue }: Diagnostics): ReactNode {
  if (ksPValue === null) return null;
  const figures = `KS test on ${plural(events, "event")}: ${statePValue(ksPValue)}, with the distributions at most ${formatPercent(ksStatistic)} apart.`;
  if (ksPValue >= FIT_TEST_LEVEL)
    return (
      <Notice tone="good" title="The times are consistent with the model">
        {figures}
      </Notice>
    );
  return (
    <Notice tone="warn" title="The model does not fully explain the times">
      {figures} With many events even a small departure is detected, so look at its size in the plots. A more flexible
      model may close it.
    </Notice>
  );
}
