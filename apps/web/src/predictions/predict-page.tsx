import type { PredictResult } from "@aftershock/questions/predict/schema";
import { predictViews } from "@aftershock/questions/predict/views";
import type { ReactNode } from "react";
import { markColors } from "../charts/mark-colors";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { RunFrame } from "../runs/run-frame";
import { Card } from "../ui/card";
import { FieldGrid } from "../ui/field";
import { Form } from "../ui/form";
import { Warnings } from "../ui/states";
import { setParams, useParam } from "../ui/url-state";
import { Views } from "../views/views";
import { DensityChart } from "./density-chart";
import { type History, WithHistory } from "./history";
import { readStandpoint, StandpointFields } from "./standpoint";

const PredictionQuery = graphql(`
  query Prediction($runId: ID!, $versionId: ID, $input: JSON) {
    run(id: $runId) { answer(question: "predict", datasetVersionId: $versionId, input: $input) { result } }
  }
`);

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
  const input = { sequences: [sequence.name], ...standpoint, levels: [0.05, 0.5, 0.95], densityPoints: 100 };
  const result = useData(PredictionQuery, { runId, versionId, input }, { immutable: true });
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
          {({ run: { answer } }) => {
            const predicted = answer?.result as PredictResult;
            const shared = { unit, colors: markColors(history.marks, "line"), source: result.source };
            return (
              <>
                <Warnings warnings={predicted.warnings} />
                <Views views={predictViews(predicted)} source={result.source} />
                <DensityChart prediction={predicted.predictions[0]} {...shared} />
              </>
            );
          }}
        </Loaded>
      </div>
    </>
  );
}
