import type { SampleResult } from "@aftershock/questions/sample/schema";
import { sampleViews } from "@aftershock/questions/sample/views";
import { Download, MapIcon } from "lucide-react";
import type { ReactNode } from "react";
import { graphql } from "../graphql/graphql";
import type { QuerySource } from "../graphql/show-query";
import { useData } from "../graphql/use-data";
import { JobAnswer } from "../jobs/job-answer";
import { type Run, RunFrame } from "../runs/run-frame";
import { LinkButton } from "../ui/button";
import { Card, Toolbar } from "../ui/card";
import { Empty, Warnings } from "../ui/states";
import { useParam } from "../ui/url-state";
import { Views } from "../views/views";
import { HeatMap } from "./heat-map";
import { SamplingForm } from "./sampling-form";

const LatestQuery = graphql(
  `query LatestSampling($runId: ID!) { jobs(runId: $runId, kind: "sample", first: 1) { nodes { id } } }`,
);

export function ForecastMapPage(): ReactNode {
  return <RunFrame>{(run) => <ForecastMap run={run} />}</RunFrame>;
}

function ForecastMap({ run }: { run: Run }) {
  const latest = useData(LatestQuery, { runId: run.id });
  const id = useParam("job") || latest.data?.jobs.nodes[0]?.id;
  const version = run.viewerCanEdit && run.datasetVersion;
  return (
    <>
      {version && <SamplingForm run={run} version={version} />}
      {id && <Sampling key={id} id={id} />}
      {!id && !version && latest.data && (
        <Card>
          <Empty icon={MapIcon} title="No map has been drawn yet">
            An editor of the project can draw one.
          </Empty>
        </Card>
      )}
    </>
  );
}

function Sampling({ id }: { id: string }) {
  return (
    <JobAnswer<SampleResult> id={id} kind="sample" title="Sampling">
      {(samples, source, files) => (
        <>
          <Drawn samples={samples} source={source} />
          <Toolbar>
            {files.map(({ name, url }) => (
              <LinkButton key={name} download href={url} icon={Download}>
                {name}
              </LinkButton>
            ))}
          </Toolbar>
        </>
      )}
    </JobAnswer>
  );
}

function Drawn({ samples, source }: { samples: SampleResult; source: QuerySource }) {
  const [headline, ...tables] = sampleViews(samples);
  return (
    <>
      <Warnings warnings={samples.warnings} />
      <Views views={[headline]} />
      {samples.grid && <HeatMap samples={samples} grid={samples.grid} source={source} />}
      <Views views={tables} source={source} />
    </>
  );
}
