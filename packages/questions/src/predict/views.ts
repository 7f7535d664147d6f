import type { Prediction } from "@aftershock/inference";
import type { TableView, Unit } from "@aftershock/report";

/** Each mark's chance of coming next, and the wait if it does. The prediction must have the 5% and 95% quantiles. */
export function nextEventTable({ marks }: Pick<Prediction, "marks">, unit: Unit): TableView {
  return {
    kind: "table",
    id: "next-event",
    title: "The next event",
    columns: [
      { key: "mark", heading: "Mark", type: "text" },
      { key: "probability", heading: "Chance of being next", type: "percent" },
      { key: "median_wait", heading: "Median wait", type: "duration", unit },
      { key: "q0.05", toKey: "q0.95", heading: "90% interval", type: "duration", unit },
    ],
    rows: marks
      .toSorted((a, b) => b.probability - a.probability)
      .map(({ mark, probability, medianWait, quantiles }) => ({
        mark,
        probability,
        median_wait: medianWait,
        "q0.05": quantiles["0.05"],
        "q0.95": quantiles["0.95"],
      })),
  };
}
