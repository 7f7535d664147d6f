import type { SampleResult } from "@aftershock/questions/sample/schema";
import { sampleViews } from "@aftershock/questions/sample/views";
import { Download, MapIcon } from "lucide-react";
import type { ReactNode } from "react";
import { inPageTerms } from "../forecasts/page-terms";
import { graphql } from "../graphql/graphql";
import type { QuerySource } from "../graphql/show-query";
import { useData } from "../graphql/use-data";
import { JobAnswer } from "../jobs/job-answer";
import { type Run, RunFrame } from "../runs/run-frame";
import { isActive } from "../ui/badge";
import { LinkButton } from "../ui/button";
import { Card, Toolbar } from "../ui/card";
import { Empty, Notice, Warnings } from "../ui/states";
import { useParam } from "../ui/url-state";
import { Views } from "../views/views";
import { HeatMap } from "./heat-map";
import { SamplingForm } from "./sampling-form";

const LatestQuery = graphql(
  `query LatestSampling($runId: ID!) { jobs(runId: $runId, kind: "sample", first: 1) { nodes { id } } }`,
);

const LastGoodQuery = graphql(`
  query LastGoodSampling($id: ID!, $runId: ID!) {
    job(id: $id) { id status }
    jobs(runId: $runId, kind: "sample", statuses: [SUCCEEDED], first: 1) { nodes { id } }
  }
`);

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
      {id && <LastGood key={`before ${id}`} id={id} runId={run.id} />}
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

/** The latest map that was drawn, under one that failed or was cancelled. */
function LastGood({ id, runId }: { id: string; runId: string }) {
  const { data } = useData(LastGoodQuery, { id, runId }, { pollWhile: ({ job }) => isActive(job.status) });
  const good = data?.jobs.nodes.at(0);
  if (!data || !good || data.job.status === "SUCCEEDED" || isActive(data.job.status)) return null;
  return (
    <>
      <Notice title="The last map that was drawn">
        It was asked for earlier, with other choices than the form shows.
      </Notice>
      <Sampling id={good.id} />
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
      <Warnings warnings={samples.warnings.map(inPageTerms)} />
      <Views views={[headline]} />
      {samples.grid && <HeatMap samples={samples} grid={samples.grid} source={source} />}
      <Views views={tables} source={source} />
    </>
  );
}
