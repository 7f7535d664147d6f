import { graphql, type ResultOf } from "../../graphql/graphql";

const ComparedScores = graphql(`
  fragment ComparedScores on Metrics { fingerprint timeUnit logLikelihood values { name value } }
`);

export const CompareQuery = graphql(
  `
  query ComparedRuns($ids: [ID!]!) {
    runs(ids: $ids, first: 7, direction: ASC) {
      nodes {
        id name status model objective options seed split device seconds
        project { id name }
        dataset { name }
        datasetVersion { number }
        epochs { step stage validationLogLikelihood }
        metrics { test { ...ComparedScores } validation { ...ComparedScores } }
      }
    }
  }
`,
  [ComparedScores],
);

/** A run with its colour, and a label that none of the others has. */
export type ComparedRun = ResultOf<typeof CompareQuery>["runs"]["nodes"][number] & { label: string; color: string };
