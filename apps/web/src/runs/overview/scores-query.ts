import { graphql, type ResultOf } from "../../graphql/graphql";
import { type DataResult, useData } from "../../graphql/use-data";
import { PairedTest } from "../paired-test";
import { ScoreFields } from "../score-table";

const ScoresQuery = graphql(
  `
  query RunScores($id: ID!) {
    run(id: $id) {
      metrics { test { ...ScoreFields } validation { ...ScoreFields } }
      baseline { test { ...ScoreFields } validation { ...ScoreFields } }
      gain { test { ...PairedTest } validation { ...PairedTest } }
    }
  }
`,
  [ScoreFields, PairedTest],
);

/** The scores of a run that has succeeded, and those of the Poisson baseline on the same events. */
export function useScores(id: string): DataResult<ResultOf<typeof ScoresQuery>> {
  return useData(ScoresQuery, { id }, { immutable: true });
}
