import { addWait, type EventTime, type Unit } from "@aftershock/report";
import { useState } from "react";
import { graphql } from "../graphql/graphql";
import { useData } from "../graphql/use-data";
import { setParams, useParam } from "../ui/url-state";

const JobInputQuery = graphql(`query JobInput($id: ID!) { job(id: $id) { id input seed } }`);
const LatestInputQuery = graphql(
  `query LatestInput($runId: ID!, $kind: String) { jobs(runId: $runId, kind: $kind, first: 1) { nodes { id input seed } } }`,
);

export interface ShownInput<Input> {
  /** Changes when the form should be filled afresh. */
  key: string;
  /** Undefined where no job has run yet. */
  input?: Input & { seed?: number | null };
  /** Shows a job that the form has just started, and leaves the form as it is. */
  show(id: string, params?: Record<string, string>): void;
}

/** What was asked of the job that a run's page shows, so that its form can say the same. Undefined while it loads. */
export function useShownInput<Input>(runId: string, kind: string): ShownInput<Input> | undefined {
  const asked = useParam("job");
  const [started, setStarted] = useState<string[]>([]);
  const [shown, setShown] = useState<Omit<ShownInput<Input>, "show">>();
  const isOwn = asked ? started.includes(asked) : started.length > 0;
  const named = useData(JobInputQuery, { id: asked }, { pause: !asked || isOwn });
  const latest = useData(LatestInputQuery, { runId, kind }, { pause: Boolean(asked) || isOwn });
  const { fetching, data, error } = asked ? named : latest;
  const job = asked ? named.data?.job : latest.data?.jobs.nodes.at(0);
  const key = job?.id ?? "";
  if (!isOwn && !fetching && (data || error) && shown?.key !== key) {
    setShown({ key, input: job && { ...(job.input as Input), seed: job.seed } });
  }
  function show(id: string, params?: Record<string, string>) {
    setStarted((earlier) => [...earlier, id]);
    setParams({ ...params, job: id });
  }
  return shown && { ...shown, show };
}

/** A job keeps its times as numbers on the data's clock. */
export function timeOfInput(time: EventTime | undefined, unit: Unit): EventTime | undefined {
  return typeof time === "number" && unit ? addWait(new Date(0).toISOString(), time, unit) : time;
}
