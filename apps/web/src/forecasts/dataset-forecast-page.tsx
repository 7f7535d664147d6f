import type { ForecastResult } from "@aftershock/questions/forecast/schema";
import { type ReactNode, useState } from "react";
import { readScenarios, ScenarioFields, type Scenarios } from "../covariates/scenario-fields";
import { type Covariates, useCovariates } from "../covariates/use-covariates";
import { type Dataset, DatasetFrame } from "../datasets/dataset-frame";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Disclosure, FieldGrid, Input } from "../ui/field";
import { Form, type FormValues } from "../ui/form";
import { Segments } from "../ui/segments";
import { Notice } from "../ui/states";
import { setParams, useParam } from "../ui/url-state";
import { TimeInput } from "../zones/time-input";
import { Backtests } from "./backtests";
import { ForecastJob } from "./forecast-job";
import { ForecastViews } from "./forecast-views";
import { MagnitudesField, parseNumbers, readNumbers, useUsualMagnitudes } from "./magnitudes-field";
import { CALENDAR_OUTLOOKS, type Outlook, usualOutlook } from "./outlooks";
import { PeriodField } from "./period-field";
import { StartDatasetQuestion } from "./start-question";

const DatasetForecastQuery = graphql(`
  query DatasetForecast($versionId: ID!, $input: JSON) {
    datasetVersion(id: $versionId) { answer(question: "forecast", input: $input) { result } }
  }
`);

interface Asked extends Outlook, Scenarios {
  at?: string;
  magnitudes?: number[];
  busiest: number;
}

/** The page lists this many sequences. The total counts all. */
const MOST_SEQUENCES = 20;

/** The forecast that needs no run and no choices. `?job=ID` shows a stored one, such as a schedule's. */
export function DatasetForecastPage(): ReactNode {
  return <DatasetFrame>{(dataset) => <DatasetForecast dataset={dataset} />}</DatasetFrame>;
}

function DatasetForecast({ dataset }: { dataset: Dataset }) {
  const jobId = useParam("job");
  const horizon = useParam("horizon");
  const by = useParam("by") || undefined;
  const at = useParam("at") || undefined;
  const outlook = horizon ? { horizon, by } : usualOutlook(dataset.version);
  const assume = settingsIn(useParam("assume"));
  const scenario = settingsIn(useParam("scenario"));
  const covariates = useCovariates(dataset.version.id);
  const usual = useUsualMagnitudes(dataset.version.id);
  const magnitudes = parseNumbers(useParam("magnitudes")) ?? usual.magnitudes;
  if (dataset.version.hasMagnitudes && !usual.isKnown) return null;
  const asked = { horizon: outlook.horizon, by: outlook.by, at, magnitudes, assume, scenario, busiest: MOST_SEQUENCES };
  return (
    <>
      <Choices
        key={JSON.stringify(asked)}
        isDate={dataset.version.clock.isDate}
        asked={asked}
        covariates={covariates}
      />
      {jobId ? <ForecastJob id={jobId} /> : <Answer dataset={dataset} asked={asked} />}
      <Backtests dataset={dataset} horizon={asked.horizon} />
    </>
  );
}

/** A URL holds settings one a line. */
function settingsIn(param: string | undefined): string[] | undefined {
  return param ? param.split("\n") : undefined;
}

function Choices({ isDate, asked, covariates }: { isDate: boolean; asked: Asked; covariates?: Covariates }) {
  function compare(values: FormValues) {
    const { assume = [], scenario = [] } = readScenarios(values, covariates);
    setParams({ assume: assume.join("\n"), scenario: scenario.join("\n"), job: "" });
  }
  function pick(label: string) {
    const outlook = CALENDAR_OUTLOOKS.find((each) => each.label === label);
    setParams({ horizon: outlook?.horizon, by: outlook?.by, job: "" });
  }
  function submit(values: FormValues) {
    const magnitudes = readNumbers(values, "magnitudes", "Magnitudes")?.join();
    setParams({
      horizon: values.optional("horizon"),
      by: values.optional("by"),
      at: values.optional("at"),
      magnitudes,
      job: "",
    });
  }
  const picked = CALENDAR_OUTLOOKS.find(({ horizon, by }) => horizon === asked.horizon && by === asked.by);
  const choices = Object.fromEntries(CALENDAR_OUTLOOKS.map(({ label }) => [label, label]));
  return (
    <Card
      title="What comes next?"
      description={`Learned from these events ${covariates ? "and their covariates" : "alone"}, and tried on their past.`}
      actions={
        isDate && <Segments label="How far ahead" choices={choices} value={picked?.label ?? ""} onChange={pick} />
      }
    >
      <Disclosure title="Another horizon or start" open={asked.at !== undefined}>
        <Form submit="Forecast" onSubmit={submit}>
          <FieldGrid>
            <Input
              label="Horizon"
              name="horizon"
              required
              defaultValue={asked.horizon}
              hint={isDate ? "Such as 36h, 10d or 6w." : "In the data's own unit."}
            />
            {isDate && <PeriodField initial={asked.by} />}
            <TimeInput label="Start" name="at" isDate={isDate} initial={asked.at} hint="By default, the last event." />
            {asked.magnitudes && <MagnitudesField initial={asked.magnitudes} />}
          </FieldGrid>
        </Form>
      </Disclosure>
      {covariates && (
        <Disclosure title="What if the covariates differ?" open={(asked.assume ?? asked.scenario) !== undefined}>
          <Form submit="Forecast with these" onSubmit={compare}>
            <ScenarioFields table={covariates} initial={asked} />
          </Form>
        </Disclosure>
      )}
    </Card>
  );
}

function Answer({ dataset, asked }: { dataset: Dataset; asked: Asked }) {
  const { id: datasetId, version, viewerCanEdit } = dataset;
  const result = useData(DatasetForecastQuery, { versionId: version.id, input: asked }, { immutable: true });
  async function start() {
    const variables = { datasetId, version: version.number, question: "forecast", input: asked };
    setParams({ job: (await mutate(StartDatasetQuestion, variables)).job.id });
  }
  // The answer to the earlier choices must not stand under the new ones. That for slightly fewer events may.
  const choices = JSON.stringify(asked);
  const [answered, setAnswered] = useState<string>();
  if (!result.fetching && answered !== choices) setAnswered(choices);
  const current = result.fetching && answered !== choices ? { ...result, data: undefined } : result;
  return (
    <Loaded result={current} height={480}>
      {({ datasetVersion: { answer } }) =>
        answer ? (
          <ForecastViews result={answer.result as ForecastResult} source={result.source} />
        ) : (
          <Notice title="This dataset is too large to forecast at once">
            {viewerCanEdit ? (
              <Button onClick={start}>Forecast on a worker</Button>
            ) : (
              "An editor can forecast it on a worker."
            )}
          </Notice>
        )
      }
    </Loaded>
  );
}
