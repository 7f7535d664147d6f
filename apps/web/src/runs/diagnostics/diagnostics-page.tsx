import type { ReactNode } from "react";
import { formatCount, formatNumber, formatPercent, formatScore } from "../../format/numbers";
import { formatWait } from "../../format/times";
import { Loaded } from "../../graphql/loaded";
import { type QuerySource, ShowQuery } from "../../graphql/show-query";
import { useData } from "../../graphql/use-data";
import { Badge } from "../../ui/badge";
import { Card, Columns, Toolbar } from "../../ui/card";
import { Empty } from "../../ui/states";
import { Table } from "../../ui/table";
import { PartSwitch, usePart } from "../part";
import { RunFrame } from "../run-frame";
import { KsChart, MarkCalibrationChart, QqChart, TimeCalibrationChart } from "./diagnostic-charts";
import { type Diagnostics, DiagnosticsQuery } from "./diagnostics-query";
import { FitTest } from "./fit-test";

export function DiagnosticsPage(): ReactNode {
  return (
    <RunFrame>
      {(run) => (
        <>
          <Toolbar>
            <PartSwitch />
          </Toolbar>
          <Checks id={run.id} />
        </>
      )}
    </RunFrame>
  );
}

function Checks({ id }: { id: string }) {
  const part = usePart();
  const result = useData(DiagnosticsQuery, { id }, { immutable: true });
  return (
    <Loaded result={result} height={420}>
      {({ run }) => {
        const [checks, scores] = [run.diagnostics?.[part], run.metrics?.[part]];
        if (!checks || !scores)
          return (
            <Card>
              <Empty title={`No ${part} events`}>This run’s split left none to check.</Empty>
            </Card>
          );
        const shown = { diagnostics: { ...checks, ...scores }, source: result.source };
        const hasMarks = checks.marks.length > 1;
        return (
          <>
            <FitTest {...shown.diagnostics} />
            <Columns>
              <QqChart {...shown} />
              <KsChart {...shown} />
              <TimeCalibrationChart {...shown} />
              {hasMarks && <MarkCalibrationChart {...shown} />}
            </Columns>
            {hasMarks && <ByMark {...shown} />}
          </>
        );
      }}
    </Loaded>
  );
}

function ByMark({
  diagnostics: { marks, rareThreshold, timeUnit },
  source,
}: {
  diagnostics: Diagnostics;
  source: QuerySource;
}) {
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
