import type { BacktestResult } from "@aftershock/questions/backtest/schema";
import { backtestViews } from "@aftershock/questions/backtest/views";
import { formatWait } from "@aftershock/report";
import { History } from "lucide-react";
import Router from "next/router";
import type { ReactNode } from "react";
import { useCovariates } from "../covariates/use-covariates";
import { type Dataset, DatasetFrame } from "../datasets/dataset-frame";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { useData } from "../graphql/use-data";
import { JobAnswer } from "../jobs/job-answer";
import { JobTable } from "../jobs/job-table";
import { Card } from "../ui/card";
import { Checkbox, FieldGrid, Input, Select } from "../ui/field";
import { Form, type FormValues } from "../ui/form";
import { Empty, Warnings } from "../ui/states";
import { useParam } from "../ui/url-state";
import { Views } from "../views/views";
import { StartDatasetQuestion } from "./start-question";

const ModelsQuery = graphql(`query BacktestModels { models { name needsPositions } }`);

/** A form that starts a backtest, and the dataset's earlier ones. */
export function Backtests({ dataset, horizon }: { dataset: Dataset; horizon: string }): ReactNode {
  const { id: datasetId, version, viewerCanEdit } = dataset;
  const path = `/datasets/${datasetId}/backtests`;
  const models = (useData(ModelsQuery, {}, { immutable: true }).data?.models ?? [])
    .filter(({ needsPositions }) => !needsPositions || version.space !== null)
    .map(({ name }) => name);
  const covariates = useCovariates(version.id);
  async function start(values: FormValues) {
    const model = values.optional("model");
    const covariatesAhead = values.checked("knownAhead") ? "known" : undefined;
    const input = {
      horizon,
      covariatesAhead,
      origins: values.number("origins"),
      models: model === undefined ? [] : [model],
    };
    const variables = { datasetId, version: version.number, question: "backtest", input };
    await Router.push(`${path}/${(await mutate(StartDatasetQuestion, variables)).job.id}`);
  }
  function nameOf({ input }: { input: unknown }) {
    const {
      horizon: length,
      models: tried = [],
      measure,
    } = input as { horizon: number; models?: string[]; measure?: string };
    return [`${formatWait(length, version.clock.unit)} ahead${measure ? `, of the ${measure}` : ""}`, ...tried].join(
      ", with ",
    );
  }
  return (
    <>
      {viewerCanEdit && (
        <Card
          title="Test it further"
          description="A backtest forecasts this horizon from many earlier times, and scores each method."
        >
          <Form submit="Run backtest" onSubmit={start}>
            <FieldGrid>
              <Input
                label="Origins"
                name="origins"
                type="number"
                step={1}
                min={1}
                placeholder="20"
                hint="How many earlier times."
              />
              <Select label="Compare with a model" name="model" choices={[{ value: "", label: "None" }, ...models]} />
              {covariates && (
                <Checkbox
                  label="The covariates are known ahead"
                  name="knownAhead"
                  hint="As a plan is, and the weather is not."
                />
              )}
            </FieldGrid>
          </Form>
        </Card>
      )}
      <Card flush title="Backtests">
        <JobTable
          label="Backtests"
          datasetId={datasetId}
          kind="backtest"
          path={path}
          name={nameOf}
          empty={<Empty icon={History} title="No backtests yet" />}
        />
      </Card>
    </>
  );
}

export function BacktestPage(): ReactNode {
  const id = useParam("job");
  return (
    <DatasetFrame>
      {() => (
        <JobAnswer<BacktestResult> id={id} kind="backtest" title="Backtesting">
          {(result, source) => (
            <>
              <Warnings warnings={result.warnings} />
              <Views views={backtestViews(result)} source={source} />
            </>
          )}
        </JobAnswer>
      )}
    </DatasetFrame>
  );
}
