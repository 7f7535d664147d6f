// The remaining time of cases, as predictions and the list of open cases both show it.
import {
  type Column,
  type Fact,
  formatNumber,
  formatPercent,
  formatWait,
  type Row,
  shortText,
  type Unit,
} from "@aftershock/report";
import type { z } from "zod";
import { intervalsOf } from "../count-columns";
import type { caseOutlook } from "./outlook-fields";

export type Outlook = z.output<typeof caseOutlook> & { probabilityOfEndByDeadline?: number };

/** The members of an outlook come all together or not at all. */
export function hasOutlook<Value extends Partial<Outlook>>(value: Value): value is Value & Outlook {
  return value.remainingTime !== undefined;
}

export function remainingColumns({ remainingTime }: Outlook, unit: Unit): Column[] {
  const duration = { type: "duration", unit } as const;
  const [widest] = intervalsOf(remainingTime);
  const hasMedian = remainingTime.quantiles["0.5"] !== undefined;
  return [
    ...(hasMedian ? [{ key: "remaining_median", heading: "Time left", ...duration }] : []),
    { key: "remaining_mean", heading: hasMedian ? undefined : "Mean time left", ...duration },
    ...(widest
      ? [{ key: "remaining_low", toKey: "remaining_high", heading: `${widest.chance} range`, ...duration }]
      : []),
    { key: "remaining_events", heading: "Events left", type: "number", decimals: 1 },
  ];
}

export function remainingCells({ remainingTime, remainingEvents, lastMarks }: Outlook): Row {
  const { mean, quantiles } = remainingTime;
  const [widest] = intervalsOf(remainingTime);
  return {
    remaining_median: quantiles["0.5"] ?? null,
    remaining_mean: mean,
    ...(widest && { remaining_low: quantiles[widest.low], remaining_high: quantiles[widest.high] }),
    remaining_events: remainingEvents.mean,
    likely_last_mark: lastMarks[0]?.mark ?? null,
  };
}

export function outlookFacts(outlook: Outlook, unit: Unit, hasMarks: boolean): Fact[] {
  const { probabilityOfEnd, remainingTime, remainingEvents, lastMarks, probabilityOfEndByDeadline: inTime } = outlook;
  const { mean, quantiles } = remainingTime;
  const [widest] = intervalsOf(remainingTime);
  const range =
    widest &&
    `${widest.chance} range: ${formatWait(quantiles[widest.low], unit)} to ${formatWait(quantiles[widest.high], unit)}`;
  const facts: Fact[] = [
    { label: "Has ended", value: formatPercent(probabilityOfEnd), note: "The chance that no event follows" },
    {
      label: quantiles["0.5"] === undefined ? "Mean time left" : "Median time left",
      value: formatWait(quantiles["0.5"] ?? mean, unit),
      note: range,
    },
    { label: "Events left", value: formatNumber(remainingEvents.mean, 2), note: "On average" },
  ];
  if (inTime !== undefined) facts.push({ label: "Ends by the deadline", value: formatPercent(inTime) });
  if (hasMarks && lastMarks.length > 0) {
    const [{ mark, probability }] = lastMarks;
    facts.push({ label: "Likely last mark", value: shortText(mark), note: `${formatPercent(probability)} chance` });
  }
  return facts;
}
