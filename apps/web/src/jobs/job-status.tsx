import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql, type ResultOf } from "../graphql/graphql";
import { useLive } from "../graphql/use-live";
import { isActive } from "../ui/badge";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Progress } from "../ui/figures";
import { Notice } from "../ui/states";

export const JobState = graphql(`fragment JobState on Job { id status progress stage waitingFor error viewerCanEdit }`);

const JobUpdated = graphql(`subscription JobUpdated($id: ID!) { jobUpdated(id: $id) { id } }`);
const CancelJob = graphql(`mutation CancelJob($id: ID!) { cancelJob(id: $id) { error { message } } }`);

export interface JobStatusProps {
  job: ResultOf<typeof JobState>;
  /** What is being done, such as "Searching". */
  title: string;
  /** Called as the job moves on. */
  onChange: () => void;
  children?: ReactNode;
}

/** A job's progress with a way to cancel it, or why it has no result. Nothing, once it has succeeded. */
export function JobStatus({ job, title, onChange, children }: JobStatusProps): ReactNode {
  const { id, status, progress, stage, waitingFor, error, viewerCanEdit } = job;
  useLive(JobUpdated, isActive(status) ? id : undefined, onChange);
  if (status === "SUCCEEDED") return null;
  if (status === "CANCELLED") return <Notice title="Cancelled">It was stopped before it had a result.</Notice>;
  if (status === "FAILED")
    return (
      <Notice tone="bad" title="It failed">
        {error}
      </Notice>
    );
  const cancel = viewerCanEdit && <Button onClick={() => mutate(CancelJob, { id })}>Cancel</Button>;
  return (
    <Card title={title} description={waitingFor ?? stage} actions={cancel}>
      <Progress label={title} value={progress > 0 ? progress : undefined} />
      {children}
    </Card>
  );
}
