import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { useData } from "../graphql/use-data";
import { type Run, RunFrame } from "../runs/run-frame";
import { Notice } from "../ui/states";
import { setParams, useParam } from "../ui/url-state";
import { CasesForm, useAskedCases } from "./cases-form";
import { CasesJob } from "./cases-views";

const LatestQuery = graphql(`
  query LatestCases($runId: ID!) { jobs(runId: $runId, kind: "cases", first: 1) { nodes { id } } }
`);

const StartCases = graphql(`
  mutation StartRunCases($runId: ID!, $input: JSON) {
    startRunQuestion(runId: $runId, question: "cases", input: $input) { job { id } error { message } }
  }
`);

/** The open cases by a run's model: the answer named in the address, or else the latest. */
export function RunCasesPage(): ReactNode {
  return <RunFrame>{(run) => <RunCases run={run} />}</RunFrame>;
}

function RunCases({ run }: { run: Run }) {
  const asked = useAskedCases();
  const latest = useData(LatestQuery, { runId: run.id }).data?.jobs.nodes.at(0)?.id;
  const jobId = useParam("job") || latest;
  async function start({ due, horizon, at }: Record<string, string | undefined>) {
    const { job } = await mutate(StartCases, { runId: run.id, input: { due, horizon, at } });
    setParams({ due, horizon, at, job: job.id });
  }
  return (
    <>
      {run.viewerCanEdit && (
        <CasesForm hasModel isDate={run.datasetVersion?.clock.isDate ?? false} asked={asked} onSubmit={start} />
      )}
      {jobId ? <CasesJob id={jobId} /> : !run.viewerCanEdit && <Notice>An editor can list the open cases.</Notice>}
    </>
  );
}
