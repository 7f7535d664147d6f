import { graphql, type ResultOf } from "../graphql/graphql";
import { JobState } from "../jobs/job-status";

export const SamplingQuery = graphql(
  `
  query Sampling($id: ID!) {
    job(id: $id) {
      ...JobState
      warnings
      files { name url }
      spatialSamples {
        clock { unit }
        space { kind dimensions }
        sequence from to samples expectedCount expectedOutside observedCount
        grid { west south cellSize columns rows }
        cells { bounds place expectedCount probabilityOfAny observedCount }
        observed { time mark position place magnitude }
      }
    }
  }
`,
  [JobState],
);

export type Samples = NonNullable<ResultOf<typeof SamplingQuery>["job"]["spatialSamples"]>;
export type Cell = Samples["cells"][number];
