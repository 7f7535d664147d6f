import { unitName } from "@aftershock/report";
import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import type { Run } from "../runs/run-query";
import { Card } from "../ui/card";
import { Disclosure, FieldGrid, Input, Select } from "../ui/field";
import { Form, type FormValues } from "../ui/form";
import { setParams, useParam } from "../ui/url-state";
import { readTime, SequenceChoice, StandAt, suggestedHorizon } from "./history-fields";

const StartSampling = graphql(`
  mutation StartSampling(
    $runId: ID!, $sequence: String, $at: EventTime, $horizon: Float, $samples: Int, $cellSize: Float, $sampler: Sampler, $seed: Int
  ) {
    startSampling(
      runId: $runId, sequence: $sequence, at: $at, horizon: $horizon, samples: $samples, cellSize: $cellSize, sampler: $sampler, seed: $seed
    ) { job { id } error { message } }
  }
`);

export const SAMPLERS = [
  { value: "FAST", label: "Fast, in a few steps" },
  { value: "ANCESTRAL", label: "Ancestral, in many" },
] as const;

export function SamplingForm({ run, version }: { run: Run; version: NonNullable<Run["datasetVersion"]> }): ReactNode {
  const sequence = useParam("sequence") || undefined;
  const { horizon, at } = suggestedHorizon(version);
  async function start(values: FormValues) {
    const { job } = await mutate(StartSampling, {
      runId: run.id,
      sequence,
      at: readTime(values.optional("at")),
      horizon: values.number("horizon"),
      samples: values.number("samples"),
      cellSize: values.number("cellSize"),
      sampler: SAMPLERS.find(({ value }) => value === values.text("sampler"))?.value,
      seed: values.number("seed"),
    });
    setParams({ job: job.id });
  }
  return (
    <Card title="Draw a map" description="The model draws many futures, and the map shows where their events fall.">
      <SequenceChoice version={version} />
      <Form submit="Draw the map" onSubmit={start}>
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
              defaultValue={1000}
            />
            {version.space?.kind !== "places" && (
              <Input
                name="cellSize"
                label="Cell size"
                hint="In the coordinates' units."
                type="number"
                min={0}
                step="any"
                placeholder="Automatic"
              />
            )}
            {run.answers.includes("denoise") && <Select name="sampler" label="Sampler" choices={SAMPLERS} />}
            <Input
              name="seed"
              label="Seed"
              hint="The same seed gives the same map."
              type="number"
              min={0}
              step={1}
              defaultValue={0}
            />
          </FieldGrid>
        </Disclosure>
      </Form>
    </Card>
  );
}
