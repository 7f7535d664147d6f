import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { OptionFields } from "../options/option-fields";
import { readOptions } from "../options/option-values";
import { OptionDescription } from "../options/registry";
import { ProjectFrame } from "../projects/project-frame";
import { Card } from "../ui/card";
import { FieldGrid, Select } from "../ui/field";
import { Form } from "../ui/form";
import { setParams, useUrlState } from "../ui/url-state";
import { LengthFields, readLengths } from "./length-fields";
import { Simulations } from "./simulations";

const ProcessesQuery = graphql(
  `query Processes { processes { name summary horizon parameters { ...OptionDescription } } }`,
  [OptionDescription],
);
const StartProcessSimulation = graphql(`
  mutation StartProcessSimulation($projectId: ID!, $process: String!, $parameters: JSON, $horizon: Float, $events: Int, $sequences: Int, $start: EventTime, $maxEvents: Int, $seed: Int) {
    startProcessSimulation(projectId: $projectId, process: $process, parameters: $parameters, horizon: $horizon, events: $events, sequences: $sequences, start: $start, maxEvents: $maxEvents, seed: $seed) {
      job { id }
      error { message }
    }
  }
`);

export function SimulatePage(): ReactNode {
  return (
    <ProjectFrame
      title="Simulate"
      description="Draw events from a process whose truth you know, to try a model or a detector on. To draw from a fitted model, use the Simulate tab of its run."
    >
      {({ id, viewerCanEdit }) => (
        <>
          {viewerCanEdit && <ProcessForm projectId={id} />}
          <Simulations projectId={id} />
        </>
      )}
    </ProjectFrame>
  );
}

function ProcessForm({ projectId }: { projectId: string }) {
  const [name, setName] = useUrlState("process", "hawkes");
  return (
    <Card>
      <Loaded result={useData(ProcessesQuery, {}, { immutable: true })} height={240}>
        {({ processes }) => {
          const process = processes.find((candidate) => candidate.name === name) ?? processes[0];
          return (
            <Form
              submit="Draw events"
              onSubmit={async (values) => {
                const request = {
                  projectId,
                  process: process.name,
                  parameters: readOptions(values, process.parameters),
                  ...readLengths(values, process.horizon),
                };
                setParams({ job: (await mutate(StartProcessSimulation, request)).job.id });
              }}
            >
              <FieldGrid>
                <Select
                  label="Process"
                  value={process.name}
                  choices={processes.map((each) => each.name)}
                  hint={process.summary}
                  onChange={({ target }) => setName(target.value)}
                />
              </FieldGrid>
              <OptionFields key={process.name} options={process.parameters} />
              <LengthFields usualHorizon={process.horizon} />
            </Form>
          );
        }}
      </Loaded>
    </Card>
  );
}
