import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { formatMetric, metricUnit } from "../../format/metrics";
import { NO_VALUE, plural } from "../../format/numbers";
import { Loaded } from "../../graphql/loaded";
import { ShowQuery } from "../../graphql/show-query";
import { type Metric, useRegistry } from "../../options/registry";
import { Button } from "../../ui/button";
import { Card } from "../../ui/card";
import { downloadCsv } from "../../ui/download";
import { Empty } from "../../ui/states";
import { Table } from "../../ui/table";
import { METRIC_MEANINGS } from "../metric-meanings";
import { PartSwitch, usePart } from "../part";
import type { Run } from "../run-query";
import { type Score, scoreOf, useScores } from "./scores-query";

/** With one mark, every model gets these right. */
const OF_MARKS = /^(mark|accuracy|macroF1|mmae|ece)/;

export function Scores({ run }: { run: Run }): ReactNode {
  const part = usePart();
  const result = useScores(run.id);
  const [scores, baseline] = [result.data?.run.metrics?.[part], result.data?.run.baseline?.[part]];
  const rows = (useRegistry().data?.metrics ?? []).flatMap((metric) => {
    const own = scoreOf(scores, metric.name);
    if (!own || (run.marks?.length === 1 && OF_MARKS.test(metric.name))) return [];
    return { metric, own, poisson: scoreOf(baseline, metric.name), unit: metricUnit(metric, scores?.timeUnit) };
  });
  const save = () =>
    downloadCsv(
      `${run.name} ${part} scores`,
      rows.map(({ metric, unit, own, poisson }) => ({
        metric: metric.name,
        unit,
        value: own.value,
        lower: own.interval?.lower,
        upper: own.interval?.upper,
        poisson: poisson?.value,
        poissonLower: poisson?.interval?.lower,
        poissonUpper: poisson?.interval?.upper,
      })),
    );
  return (
    <Card
      flush
      title="Scores"
      description={
        scores &&
        `On ${plural(scores.events, `${part} event`)}, beside a constant rate for each mark. The better of the two is bold; ranges are 95% bootstrap intervals.`
      }
      actions={
        <>
          <PartSwitch />
          <div className="-mr-2 flex">
            <ShowQuery source={result.source} />
            <Button variant="quiet" icon={Download} label="Download Scores" disabled={!scores} onClick={save} />
          </div>
        </>
      }
    >
      <Loaded result={result}>
        {() => (
          <Table
            label="Scores"
            rows={rows}
            empty={<Empty title={`No ${part} events`}>This run’s split left none to score.</Empty>}
            columns={[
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
                header: "This run",
                numeric: true,
                cell: ({ metric, own, poisson }) => <Estimate metric={metric} score={own} rival={poisson} />,
              },
              {
                header: "Poisson",
                numeric: true,
                cell: ({ metric, own, poisson }) => <Estimate metric={metric} score={poisson} rival={own} />,
              },
            ]}
          />
        )}
      </Loaded>
    </Card>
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
