import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { RunFrame } from "../runs/run-frame";
import { Card } from "../ui/card";
import { Form } from "../ui/form";
import { setParams } from "../ui/url-state";
import { LengthFields, readLengths } from "./length-fields";
import { Simulations } from "./simulations";

const StartSimulation = graphql(`
  mutation StartSimulation($runId: ID!, $horizon: Float, $events: Int, $sequences: Int, $start: EventTime, $maxEvents: Int, $seed: Int) {
    startSimulation(runId: $runId, horizon: $horizon, events: $events, sequences: $sequences, start: $start, maxEvents: $maxEvents, seed: $seed) { job { id } error { message } }
  }
`);

export function RunSimulatePage(): ReactNode {
  return (
    <RunFrame>
      {({ id, viewerCanEdit, datasetVersion }) => (
        <>
          {viewerCanEdit && (
            <Card
              title="Simulate"
              description="New sequences from this model, each from an empty history. To go on from the real events, make a forecast."
            >
              <Form
                submit="Draw events"
                onSubmit={async (values) =>
                  setParams({ job: (await mutate(StartSimulation, { runId: id, ...readLengths(values) })).job.id })
                }
              >
                <LengthFields unit={datasetVersion?.clock.unit} />
              </Form>
            </Card>
          )}
          <Simulations runId={id} unit={datasetVersion?.clock.unit} />
        </>
      )}
    </RunFrame>
  );
}
