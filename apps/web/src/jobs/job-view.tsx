import { Ban } from "lucide-react";
import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { useLive } from "../graphql/use-live";
import { isActive } from "../ui/badge";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Progress } from "../ui/figures";
import { Notice, Warnings } from "../ui/states";

const JobQuery = graphql(`
  query JobState($id: ID!) { job(id: $id) { id status progress stage waitingFor error warnings viewerCanEdit } }
`);
const JobUpdated = graphql(`subscription JobUpdated($id: ID!) { jobUpdated(id: $id) { id } }`);
const CancelJob = graphql(`mutation CancelJob($id: ID!) { cancelJob(id: $id) { error { message } } }`);

export interface JobViewProps {
  id: string;
  /** What the job is doing, such as "Forecasting". */
  activity: string;
  /** The result. It is rendered only once the job has succeeded. */
  children: ReactNode;
}

/** Follows a job: its progress while it runs, then its warnings and result, or why there is none. */
export function JobView({ id, activity, children }: JobViewProps): ReactNode {
  const result = useData(JobQuery, { id }, { pollWhile: ({ job }) => isActive(job.status) });
  const current = result.data?.job.id === id ? result.data : undefined;
  useLive(JobUpdated, isActive(current?.job.status) ? id : undefined, result.refresh);
  return (
    <Loaded result={{ ...result, data: current }} height={320}>
      {({ job }) => {
        if (job.status === "SUCCEEDED")
          return (
            <>
              <Warnings warnings={job.warnings} />
              {children}
            </>
          );
        if (job.status === "FAILED")
          return (
            <Notice tone="bad" title={`${activity} failed`}>
              {job.error}
            </Notice>
          );
        if (job.status === "CANCELLED") return <Notice>{activity} was stopped before it had a result.</Notice>;
        const stop = job.viewerCanEdit && (
          <Button icon={Ban} onClick={() => mutate(CancelJob, { id })}>
            Stop
          </Button>
        );
        return (
          <Card
            title={`${activity}…`}
            description={job.waitingFor ?? job.stage ?? "It goes on if you leave this page."}
            actions={stop}
          >
            <Progress label={activity} value={job.progress || undefined} />
          </Card>
        );
      }}
    </Loaded>
  );
}
