import type { ReactNode } from "react";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import type { QuerySource } from "../graphql/show-query";
import { useData } from "../graphql/use-data";
import { isActive } from "../ui/badge";
import { JobState, JobStatus } from "./job-status";

const JobAnswerQuery = graphql(
  `query JobAnswer($id: ID!) { job(id: $id) { ...JobState kind result files { name url } } }`,
  [JobState],
);

export interface JobAnswerProps<Result> {
  id: string;
  /** The question whose result `children` draws. */
  kind: string;
  /** What is being done, such as "Forecasting". */
  title: string;
  children: (result: Result, source: QuerySource, files: { name: string; url: string }[]) => ReactNode;
}

/** A job's progress, and then its result. */
export function JobAnswer<Result>({ id, kind, title, children }: JobAnswerProps<Result>): ReactNode {
  const answer = useData(JobAnswerQuery, { id }, { pollWhile: ({ job }) => isActive(job.status) });
  return (
    <Loaded result={answer} height={480}>
      {({ job }) => (
        <>
          <JobStatus job={job} title={title} onChange={answer.refresh} />
          {job.kind === kind && job.result !== null && children(job.result as Result, answer.source, job.files)}
        </>
      )}
    </Loaded>
  );
}
