import type { CasesResult } from "@aftershock/questions/cases/schema";
import Router from "next/router";
import type { ReactNode } from "react";
import { type Dataset, DatasetFrame } from "../datasets/dataset-frame";
import { StartDatasetQuestion } from "../forecasts/start-question";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { FieldGrid, Select } from "../ui/field";
import { Form, type FormValues } from "../ui/form";
import { Notice } from "../ui/states";
import { setParams, useParam } from "../ui/url-state";
import { type AskedCases, CasesForm, useAskedCases } from "./cases-form";
import { CasesJob, CasesViews } from "./cases-views";

const CasesQuery = graphql(`
  query DatasetCases($versionId: ID!, $input: JSON) {
    datasetVersion(id: $versionId) { answer(question: "cases", input: $input) { result } }
  }
`);

const MEASURES = [
  { value: "backlog", label: "The backlog" },
  { value: "closures", label: "Closures" },
  { value: "arrivals", label: "New cases" },
];

/** The open cases and the desk's forecast, with no run. `?job=ID` shows a stored answer. */
export function DatasetCasesPage(): ReactNode {
  const asked = useAskedCases();
  const jobId = useParam("job");
  return (
    <DatasetFrame>
      {(dataset) => (
        <>
          <CasesForm
            key={JSON.stringify(asked)}
            isDate={dataset.version.clock.isDate}
            asked={asked}
            onSubmit={(choices) => setParams({ ...choices, job: "" })}
          />
          {jobId ? <CasesJob id={jobId} /> : <Answer dataset={dataset} asked={asked} />}
        </>
      )}
    </DatasetFrame>
  );
}

function Answer({ dataset, asked }: { dataset: Dataset; asked: AskedCases }) {
  const { id: datasetId, version, viewerCanEdit } = dataset;
  const result = useData(CasesQuery, { versionId: version.id, input: asked }, { immutable: true });
  async function startJob(question: string, input: object): Promise<string> {
    return (await mutate(StartDatasetQuestion, { datasetId, version: version.number, question, input })).job.id;
  }
  return (
    <Loaded result={result.fetching ? { ...result, data: undefined } : result} height={480}>
      {({ datasetVersion: { answer } }) => {
        if (!answer) {
          const start = async () => setParams({ job: await startJob("cases", asked) });
          return (
            <Notice title="This dataset is too large to answer at once">
              {viewerCanEdit ? <Button onClick={start}>Ask a worker</Button> : "An editor can ask a worker."}
            </Notice>
          );
        }
        const cases = answer.result as CasesResult;
        async function test(values: FormValues) {
          const input = { horizon: cases.horizon, measure: values.text("measure"), closingMarks: asked.closingMarks };
          await Router.push(`/datasets/${datasetId}/backtests/${await startJob("backtest", input)}`);
        }
        return (
          <>
            <CasesViews result={cases} source={result.source} />
            {viewerCanEdit && cases.desk && (
              <Card
                title="Test this forecast"
                description="A backtest makes it from many earlier times, and scores it beside simple baselines."
              >
                <Form submit="Run backtest" onSubmit={test}>
                  <FieldGrid>
                    <Select label="What to score" name="measure" choices={MEASURES} />
                  </FieldGrid>
                </Form>
              </Card>
            )}
          </>
        );
      }}
    </Loaded>
  );
}
