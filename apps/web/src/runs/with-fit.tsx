import type { FitAnswer } from "@aftershock/questions/fit/schema";
import type { ReactNode } from "react";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import type { QuerySource } from "../graphql/show-query";
import { useData } from "../graphql/use-data";

const FitQuery = graphql(`query RunFit($id: ID!) { run(id: $id) { report } }`);

export interface WithFitProps {
  /** Of a run that has succeeded. */
  runId: string;
  /** Of the space that is kept while it loads, in pixels. */
  height?: number;
  children: (fit: FitAnswer, source: QuerySource) => ReactNode;
}

/** What a run's fit found. It is fetched once, however many parts of a page show it. */
export function WithFit({ runId, height, children }: WithFitProps): ReactNode {
  const result = useData(FitQuery, { id: runId }, { immutable: true });
  return (
    <Loaded result={result} height={height}>
      {({ run }) => (run.report ? children(run.report as FitAnswer, result.source) : null)}
    </Loaded>
  );
}
