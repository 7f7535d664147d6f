import { coAttentionFigure } from "@aftershock/questions/denoise/views";
import { formatPercent } from "@aftershock/report";
import { type ReactNode, useState } from "react";
import { Loaded } from "../graphql/loaded";
import type { QuerySource } from "../graphql/show-query";
import { useData } from "../graphql/use-data";
import { type Run, RunFrame } from "../runs/run-frame";
import { Card, Columns } from "../ui/card";
import { FieldGrid, Select } from "../ui/field";
import { Form } from "../ui/form";
import { setParams, useParam } from "../ui/url-state";
import { FigureCard } from "../views/figure-card";
import { PlaceFrame, PositionFrame, WaitFrame } from "./denoising-charts";
import { type Denoising, DenoisingQuery } from "./denoising-query";
import { SequenceChoice, StandAt } from "./history-fields";
import { Player } from "./player";
import { SAMPLERS } from "./sampling-form";

export function DenoisingPage(): ReactNode {
  return <RunFrame>{(run) => <Steps run={run} />}</RunFrame>;
}

function Steps({ run: { id, datasetVersion: version } }: { run: Run }) {
  const sequence = useParam("sequence") || undefined;
  const at = useParam("at") || undefined;
  const chosen = useParam("sampler");
  const sampler = SAMPLERS.find(({ value }) => value === chosen)?.value;
  const result = useData(DenoisingQuery, { id, sequence, at, sampler }, { immutable: true });
  return (
    <>
      <Loaded result={result} height={520}>
        {({ run: { denoising } }) => (
          <Animation key={denoising.frames.length} denoising={denoising} source={result.source} />
        )}
      </Loaded>
      {version && (
        <Card title="Another moment">
          <SequenceChoice version={version} />
          <Form
            submit="Show"
            onSubmit={(values) => setParams({ at: values.optional("at"), sampler: values.optional("sampler") })}
          >
            <FieldGrid>
              <StandAt version={version} initial={at} />
              <Select
                name="sampler"
                label="Sampler"
                choices={[{ value: "", label: "As fitted" }, ...SAMPLERS]}
                defaultValue={sampler}
              />
            </FieldGrid>
          </Form>
        </Card>
      )}
    </>
  );
}

function Animation({ denoising, source }: { denoising: Denoising; source: QuerySource }) {
  const last = denoising.frames.length - 1;
  const [shown, show] = useState(last);
  const frame = denoising.frames[shown];
  const props = { denoising, frame, source };
  const Where = denoising.space.kind === "places" ? PlaceFrame : PositionFrame;
  const text = `Step ${denoising.steps - frame.step} of ${denoising.steps}, noise ${formatPercent(frame.noise)}`;
  return (
    <>
      <Where {...props}>
        <Player label="Denoising step" last={last} value={shown} text={text} seconds={4} onChange={show} />
      </Where>
      <Columns>
        <WaitFrame {...props} />
        <FigureCard figure={coAttentionFigure(denoising, frame.step)} source={source} />
      </Columns>
    </>
  );
}
