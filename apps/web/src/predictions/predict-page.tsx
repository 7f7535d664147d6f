import type { ReactNode } from "react";
import { markColors } from "../charts/mark-colors";
import { formatPercent } from "../format/numbers";
import { addWait, formatEventTime, formatWait, type Unit } from "../format/times";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { RunFrame } from "../runs/run-frame";
import { Card } from "../ui/card";
import { FieldGrid } from "../ui/field";
import { Stats } from "../ui/figures";
import { Form } from "../ui/form";
import { Warnings } from "../ui/states";
import { setParams, useParam } from "../ui/url-state";
import { DensityChart } from "./density-chart";
import { type History, WithHistory } from "./history";
import { MarkPredictions } from "./mark-predictions";
import { type Prediction, PredictionQuery } from "./prediction-query";
import { readStandpoint, StandpointFields } from "./standpoint";

export function PredictPage(): ReactNode {
  return (
    <RunFrame>
      {(run) => <WithHistory run={run}>{(history) => <NextEvent runId={run.id} history={history} />}</WithHistory>}
    </RunFrame>
  );
}

function NextEvent({ runId, history }: { runId: string; history: History }) {
  const { versionId, sequence, unit } = history;
  const standpoint = { at: useParam("at") || undefined, elapsed: useParam("elapsed") || undefined };
  const result = useData(
    PredictionQuery,
    { runId, versionId, sequence: sequence.name, ...standpoint },
    { immutable: true },
  );
  return (
    <>
      <Card
        title="What comes next"
        description="The kind and the time of the one next event. A long quiet spell changes both."
      >
        <Form submit="Update" onSubmit={(values) => setParams({ ...readStandpoint(values) })}>
          <FieldGrid>
            {history.fields}
            <StandpointFields history={history} initial={standpoint} />
          </FieldGrid>
        </Form>
      </Card>
      <div aria-busy={result.fetching} className="flex flex-col gap-4 aria-busy:opacity-60">
        <Loaded result={result} height={480}>
          {({ run: { predict } }) => {
            const shared = { unit, colors: markColors(history.marks, "line"), source: result.source };
            return (
              <>
                <Warnings warnings={predict.warnings} />
                {predict.predictions.map((prediction) => (
                  <div key={sequence.name} className="contents">
                    <Headline prediction={prediction} unit={unit} />
                    <MarkPredictions prediction={prediction} {...shared} />
                    <DensityChart prediction={prediction} {...shared} />
                  </div>
                ))}
              </>
            );
          }}
        </Loaded>
      </div>
    </>
  );
}

function Headline({ prediction, unit }: { prediction: Prediction; unit: Unit }) {
  const { from, elapsed, medianWait, expectedWait, quantiles, marks, lostMass } = prediction;
  const likeliest = marks.reduce((best, mark) => (mark.probability > best.probability ? mark : best));
  const after = (wait: number) => formatEventTime(addWait(from, wait, unit));
  const [low, high] = quantiles.map(({ wait }) => wait);
  const quiet = elapsed > 0 ? `After ${formatWait(elapsed, unit)} with no event` : "The last event";
  return (
    <Stats
      items={[
        { label: "From", value: formatEventTime(from), note: quiet },
        {
          label: "Median wait",
          value: formatWait(medianWait, unit),
          note: `The mean is ${formatWait(expectedWait, unit)}`,
        },
        {
          label: "90% interval",
          value: `${formatWait(low, unit)} to ${formatWait(high, unit)}`,
          note: `${after(low)} to ${after(high)}`,
        },
        ...(marks.length > 1
          ? [
              {
                label: "Likeliest mark",
                value: <span className="block truncate">{likeliest.mark}</span>,
                note: `${formatPercent(likeliest.probability)} chance of being next`,
              },
            ]
          : []),
        ...(lostMass > 0.001
          ? [{ label: "No further event", value: formatPercent(lostMass), note: "The rest supposes that one comes" }]
          : []),
      ]}
    />
  );
}
