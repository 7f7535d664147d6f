import { Download } from "lucide-react";
import { type ReactNode, useState } from "react";
import { formatMetric, metricUnit } from "../format/metrics";
import { NO_VALUE } from "../format/numbers";
import { graphql, type ResultOf } from "../graphql/graphql";
import { type Metric, useRegistry } from "../options/registry";
import { Button } from "../ui/button";
import { downloadCsv } from "../ui/download";
import { type Column, Table } from "../ui/table";
import { METRIC_MEANINGS } from "./metric-meanings";
import type { Run } from "./run-query";

export const ScoreFields = graphql(`
  fragment ScoreFields on Metrics { events timeUnit values { name value interval { lower upper } } }
`);

type Scores = ResultOf<typeof ScoreFields>;
type Score = Scores["values"][number];

export function scoreOf(scores: Scores | null | undefined, name: string): Score | undefined {
  return scores?.values.find((score) => score.name === name);
}

/** The baseline's score, where it measures the same thing: its log-likelihood does not cover positions. */
export function rivalOf(scores: Scores, baseline: Scores | null | undefined, name: string): Score | undefined {
  const hasSpace = (each: typeof baseline) => scoreOf(each, "spaceLogLikelihood") !== undefined;
  return name === "logLikelihood" && hasSpace(scores) !== hasSpace(baseline) ? undefined : scoreOf(baseline, name);
}

/** With one mark, every model gets these right. */
const OF_MARKS = /^(mark|accuracy|macroF1|mmae|ece)/;
/** Those shown until the user asks for all. */
const MAIN = /(Likelihood|^rmse|^accuracy|^mmaeRare|^distanceKm|^ksStatistic)$/;

export interface ScoreTableProps {
  run: Pick<Run, "name" | "marks">;
  scores: Scores;
  /** Of a Poisson process, on the same events. */
  baseline?: Scores | null;
}

/** A model's metrics with their intervals, for a flush card. */
export function ScoreTable({ run, scores, baseline }: ScoreTableProps): ReactNode {
  const [showsAll, setShowsAll] = useState(false);
  const rows = (useRegistry().data?.metrics ?? []).flatMap((metric) => {
    const own = scoreOf(scores, metric.name);
    if (!own || (run.marks?.length === 1 && OF_MARKS.test(metric.name))) return [];
    return { metric, own, poisson: rivalOf(scores, baseline, metric.name), unit: metricUnit(metric, scores.timeUnit) };
  });
  const save = () =>
    downloadCsv(
      `${run.name} scores`,
      rows.map(({ metric, unit, own, poisson }) => ({
        metric: metric.name,
        unit,
        value: own.value,
        lower: own.interval?.lower,
        upper: own.interval?.upper,
        ...(baseline && {
          poisson: poisson?.value,
          poissonLower: poisson?.interval?.lower,
          poissonUpper: poisson?.interval?.upper,
        }),
      })),
    );
  const columns: Column<(typeof rows)[number]>[] = [
    {
      header: "Metric",
      cell: ({ metric, unit }) => (
        <>
          <div>
            {metric.title} {unit && <span className="text-muted text-xs">({unit})</span>}
          </div>
          <div className="text-muted text-xs max-md:hidden">{METRIC_MEANINGS[metric.name]}</div>
        </>
      ),
    },
    {
      header: "This model",
      numeric: true,
      cell: ({ metric, own, poisson }) => <Estimate metric={metric} score={own} rival={poisson} />,
    },
    {
      header: "Poisson",
      numeric: true,
      cell: ({ metric, own, poisson }) => <Estimate metric={metric} score={poisson} rival={own} />,
    },
  ];
  return (
    <>
      <Table
        label="Scores"
        rows={rows.filter(({ metric }) => showsAll || MAIN.test(metric.name))}
        columns={baseline ? columns : columns.slice(0, -1)}
      />
      <div className="flex justify-between border-t p-1.5 print:hidden">
        <Button variant="quiet" aria-expanded={showsAll} onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? "Show the main metrics" : `Show all ${rows.length} metrics`}
        </Button>
        <Button variant="quiet" icon={Download} onClick={save}>
          CSV
        </Button>
      </div>
    </>
  );
}

function Estimate({ metric, score, rival }: { metric: Metric; score?: Score; rival?: Score }) {
  if (!score) return NO_VALUE;
  const format = (value: number) => formatMetric(metric, value);
  const { value, interval } = score;
  const isBetter = rival && format(value) !== format(rival.value) && value > rival.value === metric.higherIsBetter;
  return (
    <>
      <div className={isBetter ? "font-semibold" : undefined}>{format(value)}</div>
      {interval && interval.upper > interval.lower && (
        <div className="text-muted text-xs">
          {format(interval.lower)} to {format(interval.upper)}
        </div>
      )}
    </>
  );
}
