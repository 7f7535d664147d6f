import { unitName } from "@aftershock/report";
import type { ReactNode } from "react";
import { readScenarios, ScenarioFields } from "../covariates/scenario-fields";
import { useCovariates } from "../covariates/use-covariates";
import { waitBetween } from "../format/times";
import { mutate } from "../graphql/client";
import { graphql, type VariablesOf } from "../graphql/graphql";
import type { History } from "../predictions/history";
import { readStandpoint, StandpointFields } from "../predictions/standpoint";
import { Card } from "../ui/card";
import { FieldGrid, Input } from "../ui/field";
import { Form, type FormValues } from "../ui/form";
import { setParams } from "../ui/url-state";
import { PeriodField } from "./period-field";

const StartForecast = graphql(`
  mutation StartForecast($runId: ID!, $versionId: ID, $sequence: String!, $horizon: Float, $events: Int, $at: EventTime, $elapsed: Float, $samples: Int, $by: CalendarPeriod, $assume: [String!], $scenario: [String!]) {
    startForecast(runId: $runId, datasetVersionId: $versionId, sequences: [$sequence], horizon: $horizon, events: $events, at: $at, elapsed: $elapsed, samples: $samples, by: $by, assume: $assume, scenario: $scenario) {
      job { id }
      error { message }
    }
  }
`);

export function ForecastForm({ runId, history }: { runId: string; history: History }): ReactNode {
  const { versionId, sequence, unit } = history;
  const covariates = useCovariates(versionId);
  async function start(values: FormValues) {
    const request = {
      horizon: values.number("horizon"),
      events: values.number("events"),
      samples: values.number("samples"),
      by: values.optional("by") as VariablesOf<typeof StartForecast>["by"],
      at: readStandpoint(values).at,
      elapsed: values.number("elapsed"),
      ...readScenarios(values, covariates),
    };
    if (request.horizon === undefined && request.events === undefined) {
      throw new Error("Give a horizon, a number of next events, or both.");
    }
    const { job } = await mutate(StartForecast, { runId, versionId, sequence: sequence.name, ...request });
    setParams({ job: job.id, of: "", mark: "" });
  }
  return (
    <Card title="New forecast" description="The model plays out many possible futures, and their events are counted.">
      <Form submit="Run forecast" onSubmit={start}>
        <FieldGrid>
          <Input
            label="Horizon"
            name="horizon"
            type="number"
            min={0}
            defaultValue={usualHorizon(history)}
            hint={`How far ahead, in ${unitName(unit)}s.`}
          />
          <Input label="Next events" name="events" type="number" step={1} min={1} hint="Guess this many, one by one." />
          {unit && <PeriodField />}
          {history.fields}
          <StandpointFields history={history} />
          <Input
            label="Futures"
            name="samples"
            type="number"
            step={1}
            min={1}
            placeholder="1000"
            hint="More give steadier figures for rare marks."
          />
        </FieldGrid>
        <ScenarioFields table={covariates} />
      </Form>
    </Card>
  );
}

/** One significant digit of the time that a tenth of the sequence's events take, kept between 10 and 200 events. */
function usualHorizon({ sequence: { start, end, eventCount }, unit }: History): number {
  const meanGap = start !== null && end !== null ? waitBetween(start, end, unit) / (eventCount - 1) : 0;
  return Number((meanGap * Math.min(Math.max(eventCount / 10, 10), 200)).toPrecision(1)) || 1;
}
