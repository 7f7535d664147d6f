import type { forecastQuestion } from "@aftershock/questions/forecast/schema";
import type { InputOf } from "@aftershock/questions/question";
import { unitName } from "@aftershock/report";
import type { ReactNode } from "react";
import { readScenarios, ScenarioFields } from "../covariates/scenario-fields";
import { useCovariates } from "../covariates/use-covariates";
import { waitBetween } from "../format/times";
import { mutate } from "../graphql/client";
import { graphql, type VariablesOf } from "../graphql/graphql";
import { timeOfInput, useShownInput } from "../jobs/use-shown-input";
import type { History } from "../predictions/history";
import { readStandpoint, StandpointFields } from "../predictions/standpoint";
import { Card } from "../ui/card";
import { Disclosure, FieldGrid, Input } from "../ui/field";
import { Form, type FormValues } from "../ui/form";
import { FutureFields, MagnitudesField, readNumbers, useUsualMagnitudes } from "./magnitudes-field";
import { PeriodField } from "./period-field";

const StartForecast = graphql(`
  mutation StartForecast($runId: ID!, $versionId: ID, $sequence: String!, $horizon: Float, $events: Int, $at: EventTime, $elapsed: Float, $samples: Int, $by: CalendarPeriod, $assume: [String!], $scenario: [String!], $magnitudes: [Float!], $maxEvents: Int, $fixedParameters: Boolean) {
    startForecast(runId: $runId, datasetVersionId: $versionId, sequences: [$sequence], horizon: $horizon, events: $events, at: $at, elapsed: $elapsed, samples: $samples, by: $by, assume: $assume, scenario: $scenario, magnitudes: $magnitudes, maxEvents: $maxEvents, fixedParameters: $fixedParameters) {
      job { id }
      error { message }
    }
  }
`);

export function ForecastForm({ runId, history }: { runId: string; history: History }): ReactNode {
  const { versionId, sequence, unit } = history;
  const covariates = useCovariates(versionId);
  const usual = useUsualMagnitudes(versionId);
  const shown = useShownInput<Partial<InputOf<typeof forecastQuestion>>>(runId, "forecast");
  if (!shown || !usual.isKnown) return null;
  const { input = { horizon: usualHorizon(history) } } = shown;
  const standpoint = { at: timeOfInput(input.at, unit)?.toString(), elapsed: input.elapsed?.toString() };
  async function start(values: FormValues) {
    const request = {
      horizon: values.number("horizon"),
      events: values.number("events"),
      samples: values.number("samples"),
      by: values.optional("by") as VariablesOf<typeof StartForecast>["by"],
      at: readStandpoint(values).at,
      elapsed: values.number("elapsed"),
      magnitudes: values.optional("horizon") ? readNumbers(values, "magnitudes", "Magnitudes") : undefined,
      maxEvents: values.number("maxEvents"),
      fixedParameters: values.checked("fixedParameters") || undefined,
      ...readScenarios(values, covariates),
    };
    if (request.horizon === undefined && request.events === undefined) {
      throw new Error("Give a horizon, a number of next events, or both.");
    }
    const { job } = await mutate(StartForecast, { runId, versionId, sequence: sequence.name, ...request });
    shown?.show(job.id, { of: "", mark: "" });
  }
  return (
    <Card title="New forecast" description="The model plays out many possible futures, and their events are counted.">
      <Form key={shown.key} submit="Run forecast" onSubmit={start}>
        <FieldGrid>
          <Input
            label="Horizon"
            name="horizon"
            type="number"
            min={0}
            defaultValue={input.horizon}
            hint={`How far ahead, in ${unitName(unit)}s.`}
          />
          <Input
            label="Next events"
            name="events"
            type="number"
            step={1}
            min={1}
            defaultValue={input.events}
            hint="Guess this many, one by one."
          />
          {unit && <PeriodField initial={input.by} />}
          {usual.magnitudes && <MagnitudesField initial={input.magnitudes ?? usual.magnitudes} />}
          {history.fields}
          <StandpointFields history={history} initial={standpoint} />
          <Input
            label="Futures"
            name="samples"
            type="number"
            step={1}
            min={1}
            placeholder="1000"
            defaultValue={input.samples}
            hint="More give steadier figures for rare marks."
          />
        </FieldGrid>
        <ScenarioFields table={covariates} initial={input} />
        <Disclosure title="More options" open={input.maxEvents !== undefined || input.fixedParameters}>
          <FieldGrid>
            <FutureFields initial={input} />
          </FieldGrid>
        </Disclosure>
      </Form>
    </Card>
  );
}

/** One significant digit of the time that a tenth of the sequence's events take, kept between 10 and 200 events. */
function usualHorizon({ sequence: { start, end, eventCount }, unit }: History): number {
  const meanGap = start !== null && end !== null ? waitBetween(start, end, unit) / (eventCount - 1) : 0;
  return Number((meanGap * Math.min(Math.max(eventCount / 10, 10), 200)).toPrecision(1)) || 1;
}
