import type { InputOf } from "@aftershock/questions/question";
import type { sampleQuestion } from "@aftershock/questions/sample/schema";
import { unitName } from "@aftershock/report";
import type { ReactNode } from "react";
import { FutureFields, MagnitudesField, readNumbers, useUsualMagnitudes } from "../forecasts/magnitudes-field";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { timeOfInput, useShownInput } from "../jobs/use-shown-input";
import type { Run } from "../runs/run-query";
import { Card } from "../ui/card";
import { Checkbox, Disclosure, FieldGrid, Input, Select } from "../ui/field";
import { Form, type FormValues } from "../ui/form";
import { useParam } from "../ui/url-state";
import { SequenceChoice, StandAt, suggestedHorizon } from "./history-fields";

const StartSampling = graphql(`
  mutation StartSampling(
    $runId: ID!, $sequence: String, $at: EventTime, $horizon: Float, $samples: Int, $cellSize: Float, $sampler: Sampler, $seed: Int,
    $bounds: [Float!], $magnitudes: [Float!], $maxEvents: Int, $fixedParameters: Boolean, $csep: Boolean
  ) {
    startSampling(
      runId: $runId, sequence: $sequence, at: $at, horizon: $horizon, samples: $samples, cellSize: $cellSize, sampler: $sampler, seed: $seed,
      bounds: $bounds, magnitudes: $magnitudes, maxEvents: $maxEvents, fixedParameters: $fixedParameters, csep: $csep
    ) { job { id } error { message } }
  }
`);

export const SAMPLERS = [
  { value: "FAST", label: "Fast, in a few steps" },
  { value: "ANCESTRAL", label: "Ancestral, in many" },
] as const;

export function SamplingForm({ run, version }: { run: Run; version: NonNullable<Run["datasetVersion"]> }): ReactNode {
  const sequence = useParam("sequence") || undefined;
  const usual = useUsualMagnitudes(version.id);
  const shown = useShownInput<InputOf<typeof sampleQuestion>>(run.id, "sample");
  if (!shown || !usual.isKnown) return null;
  const { input = {} } = shown;
  const { horizon, at } = shown.input
    ? { ...input, at: timeOfInput(input.at, version.clock.unit) }
    : suggestedHorizon(version);
  async function start(values: FormValues) {
    const hasHorizon = values.optional("horizon") !== undefined;
    const { job } = await mutate(StartSampling, {
      runId: run.id,
      sequence,
      at: values.optional("at"),
      horizon: values.number("horizon"),
      samples: values.number("samples"),
      cellSize: values.number("cellSize"),
      sampler: SAMPLERS.find(({ value }) => value === values.text("sampler"))?.value,
      seed: values.number("seed"),
      bounds: readNumbers(values, "bounds", "Bounds"),
      magnitudes: hasHorizon ? readNumbers(values, "magnitudes", "Magnitudes") : undefined,
      maxEvents: values.number("maxEvents"),
      fixedParameters: values.checked("fixedParameters") || undefined,
      csep: values.checked("csep") || undefined,
    });
    shown?.show(job.id);
  }
  return (
    <Card title="Draw a map" description="The model draws many futures, and the map shows where their events fall.">
      <SequenceChoice version={version} />
      <Form key={shown.key} submit="Draw the map" onSubmit={start}>
        <FieldGrid>
          <Input
            name="horizon"
            label={`Horizon (${unitName(version.clock.unit)}s)`}
            hint="Left empty, the next event alone."
            type="number"
            min={0}
            step="any"
            defaultValue={horizon}
          />
          <StandAt version={version} initial={at} />
          {usual.magnitudes && version.clock.isDate && (
            <MagnitudesField initial={input.magnitudes ?? usual.magnitudes} />
          )}
        </FieldGrid>
        <Disclosure title="More options">
          <FieldGrid>
            <Input
              name="samples"
              label="Samples"
              hint="More give a smoother map."
              type="number"
              min={1}
              max={100_000}
              step={1}
              defaultValue={input.samples ?? 1000}
            />
            {version.space?.kind !== "places" && (
              <>
                <Input
                  name="bounds"
                  label="Bounds"
                  hint="West, south, east and north."
                  placeholder="Those of the data"
                  defaultValue={input.bounds?.join(", ")}
                />
                <Input
                  name="cellSize"
                  label="Cell size"
                  hint="In the coordinates' units."
                  type="number"
                  min={0}
                  step="any"
                  placeholder="Automatic"
                  defaultValue={input.cellSize}
                />
              </>
            )}
            {run.answers.includes("denoise") && (
              <Select name="sampler" label="Sampler" choices={SAMPLERS} defaultValue={input.sampler?.toUpperCase()} />
            )}
            <Input
              name="seed"
              label="Seed"
              hint="The same seed gives the same map."
              type="number"
              min={0}
              step={1}
              defaultValue={input.seed ?? 0}
            />
            <FutureFields initial={input} />
            {usual.magnitudes && (
              <Checkbox
                name="csep"
                label="For CSEP"
                defaultChecked={input.csep}
                hint="Also make the files that pyCSEP loads, and run its tests."
              />
            )}
          </FieldGrid>
        </Disclosure>
      </Form>
    </Card>
  );
}
