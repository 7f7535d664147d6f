import { graphql, type ResultOf } from "../../graphql/graphql";
import { type DataResult, useData } from "../../graphql/use-data";
import { PairedTest } from "../paired-test";

const Scores = graphql(`
  fragment Scores on Metrics { events timeUnit values { name value interval { lower upper } } }
`);

const ScoresQuery = graphql(
  `
  query RunScores($id: ID!) {
    run(id: $id) {
      metrics { test { ...Scores } validation { ...Scores } }
      baseline { test { ...Scores } validation { ...Scores } }
      gain { test { ...PairedTest } validation { ...PairedTest } }
    }
  }
`,
  [Scores, PairedTest],
);

export type Score = ResultOf<typeof Scores>["values"][number];

/** The scores of a run that has succeeded, and those of the Poisson baseline on the same events. */
export function useScores(id: string): DataResult<ResultOf<typeof ScoresQuery>> {
  return useData(ScoresQuery, { id }, { immutable: true });
}

export function scoreOf(scores: ResultOf<typeof Scores> | null | undefined, name: string): Score | undefined {
  return scores?.values.find((score) => score.name === name);
}
