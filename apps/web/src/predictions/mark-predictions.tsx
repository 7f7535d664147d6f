import { Download } from "lucide-react";
import type { ReactNode } from "react";
import type { MarkColors } from "../charts/mark-colors";
import { formatPercent } from "../format/numbers";
import { addWait, formatEventTime, formatWait, type Unit } from "../format/times";
import { type QuerySource, ShowQuery } from "../graphql/show-query";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { downloadCsv } from "../ui/download";
import { ShareBar } from "../ui/figures";
import { Table } from "../ui/table";
import type { Prediction } from "./prediction-query";

export interface PredictionProps {
  prediction: Prediction;
  unit: Unit;
  colors: MarkColors;
  source: QuerySource;
}

/** Every mark, the likeliest first. */
export function MarkPredictions({ prediction: { from, marks }, unit, colors, source }: PredictionProps): ReactNode {
  const rows = marks
    .map(({ mark, probability, expectedWait, medianWait, quantiles: [low, high] }) => ({
      mark,
      probability,
      expectedWait,
      medianWait,
      wait5: low.wait,
      wait95: high.wait,
      time5: addWait(from, low.wait, unit),
      time95: addWait(from, high.wait, unit),
    }))
    .sort((a, b) => b.probability - a.probability);
  // Seconds are shown only where minutes could not tell the two ends apart.
  const precision = rows.some(({ time5, time95 }) => Date.parse(String(time95)) - Date.parse(String(time5)) < 600_000)
    ? "second"
    : "minute";
  return (
    <Card
      flush
      title="Each mark"
      description="The chance that the next event has this mark and, if it does, when it comes."
      actions={
        <>
          <ShowQuery source={source} />
          <Button
            variant="quiet"
            icon={Download}
            label="Download Each mark"
            onClick={() => downloadCsv("Prediction", rows)}
          />
        </>
      }
    >
      <Table
        label="Each mark"
        rows={rows}
        rowKey={({ mark }) => mark}
        columns={[
          { header: "Mark", cell: ({ mark }) => <span className="font-medium">{mark}</span> },
          { header: "Chance", numeric: true, cell: ({ probability }) => formatPercent(probability) },
          {
            header: "Chance as a bar",
            unlabelled: true,
            secondary: true,
            cell: ({ mark, probability }) => <ShareBar share={probability} color={colors.colorOf(mark)} />,
          },
          {
            header: "Median wait",
            numeric: true,
            secondary: true,
            cell: ({ medianWait }) => formatWait(medianWait, unit),
          },
          {
            header: "Mean wait",
            numeric: true,
            secondary: true,
            cell: ({ expectedWait }) => formatWait(expectedWait, unit),
          },
          {
            header: "Wait, 90% interval",
            numeric: true,
            secondary: true,
            cell: ({ wait5, wait95 }) => `${formatWait(wait5, unit)} to ${formatWait(wait95, unit)}`,
          },
          {
            header: unit ? "90% between (UTC)" : "90% between",
            numeric: true,
            cell: ({ time5, time95 }) => (
              <>
                {formatEventTime(time5, precision)}{" "}
                <span className="max-md:block">and {formatEventTime(time95, precision)}</span>
              </>
            ),
          },
        ]}
      />
    </Card>
  );
}
