import { graphql, type ResultOf } from "../graphql/graphql";

export const PredictionQuery = graphql(`
  query Prediction($runId: ID!, $versionId: ID, $sequence: String!, $at: EventTime, $elapsed: EventTime) {
    run(id: $runId) {
      id
      predict(datasetVersionId: $versionId, sequences: [$sequence], at: $at, elapsed: $elapsed, levels: [0.05, 0.95], densityPoints: 100) {
        warnings
        predictions {
          from lastEvent elapsed expectedWait medianWait lostMass densityWaits
          quantiles { wait }
          marks { mark probability expectedWait medianWait quantiles { wait } density }
        }
      }
    }
  }
`);

export type Prediction = ResultOf<typeof PredictionQuery>["run"]["predict"]["predictions"][number];
export type MarkPrediction = Prediction["marks"][number];
