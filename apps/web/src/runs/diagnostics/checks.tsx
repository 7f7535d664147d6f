import type { ReactNode } from "react";
import { formatCount, formatNumber, formatPercent, formatScore } from "../../format/numbers";
import { formatWait } from "../../format/times";
import { ShowQuery } from "../../graphql/show-query";
import { Badge } from "../../ui/badge";
import { Card, Columns } from "../../ui/card";
import { Table } from "../../ui/table";
import { type ChecksProps, KsChart, MarkCalibrationChart, QqChart, TimeCalibrationChart } from "./diagnostic-charts";
import { FitTest } from "./fit-test";

/** Every check of how well a model fits some events. */
export function Checks(props: ChecksProps): ReactNode {
  const hasMarks = props.diagnostics.marks.length > 1;
  return (
    <>
      <FitTest {...props.diagnostics} />
      <Columns>
        <QqChart {...props} />
        <KsChart {...props} />
        <TimeCalibrationChart {...props} />
        {hasMarks && <MarkCalibrationChart {...props} />}
      </Columns>
      {hasMarks && <ByMark {...props} />}
    </>
  );
}

function ByMark({ diagnostics: { marks, rareThreshold, timeUnit }, source }: ChecksProps) {
  return (
    <Card
      flush
      title="By mark"
      description={`A mark is rare below ${formatPercent(rareThreshold)} of the training events.`}
      actions={<ShowQuery source={source} />}
    >
      <Table
        label="By mark"
        rows={marks.toSorted((a, b) => b.share - a.share)}
        columns={[
          {
            header: "Mark",
            cell: ({ mark, rare }) => (
              <>
                {mark} {rare && <Badge tone="accent">Rare</Badge>}
              </>
            ),
          },
          {
            header: "Share",
            hint: "Of the training events",
            numeric: true,
            secondary: true,
            cell: ({ share }) => formatPercent(share),
          },
          { header: "Seen", numeric: true, cell: ({ events }) => formatCount(events) },
          {
            header: "Expected",
            hint: "How many the model expected",
            numeric: true,
            cell: ({ expectedEvents }) => formatNumber(expectedEvents),
          },
          { header: "F1", numeric: true, secondary: true, cell: ({ f1 }) => formatScore(f1) },
          {
            header: "Wait error",
            hint: "Mean absolute error of the expected wait, given this mark",
            numeric: true,
            cell: ({ mae }) => formatWait(mae, timeUnit),
          },
        ]}
      />
    </Card>
  );
}
