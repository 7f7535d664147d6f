import { graphql } from "./graphql";

const MetricFields = graphql(`fragment MetricFields on Metrics {
  events logLikelihood timeLogLikelihood markLogLikelihood spaceLogLikelihood rmse mae accuracy macroF1 distance
  ksPValue timeUnit values { name value interval { lower upper } }
}`);

export const RunFields = graphql(
  `fragment RunFields on Run {
    id name description tags model objective options seed split status epoch maxEpochs stage waitingFor error warnings
    validationLogLikelihood backend seconds createdAt finishedAt marks parameters modelUrl reportUrl epochsUrl
    refit ends closingMarks trainedUntil dataset { id name }
    metrics { validation { ...MetricFields } test { ...MetricFields } }
  }`,
  [MetricFields],
);

export const ReadRun = graphql(`query Run($id: ID!) { run(id: $id) { ...RunFields } }`, [RunFields]);

export const ReadReport = graphql("query RunFit($id: ID!) { run(id: $id) { report } }");

export const RunUpdated = graphql(`subscription RunUpdated($id: ID!) { work: runUpdated(id: $id) { ...RunFields } }`, [
  RunFields,
]);

export const StartRun = graphql(
  `mutation StartRun(
    $datasetId: ID!, $version: Int, $projectId: ID, $model: String, $objective: String, $options: JSON, $seed: Int,
    $split: String, $device: Device, $initialRunId: ID, $name: String, $description: String, $tags: [String!],
    $refit: Boolean, $ends: Boolean, $closingMarks: [String!], $rareThreshold: Float, $waitCut: Float, $idempotencyKey: String
  ) {
    startRun(
      datasetId: $datasetId, version: $version, projectId: $projectId, model: $model, objective: $objective,
      options: $options, seed: $seed, split: $split, device: $device, initialRunId: $initialRunId, name: $name,
      description: $description, tags: $tags, refit: $refit, rareThreshold: $rareThreshold, waitCut: $waitCut,
      ends: $ends, closingMarks: $closingMarks, idempotencyKey: $idempotencyKey
    ) { run { ...RunFields } error { code message field } }
  }`,
  [RunFields],
);

export const CancelRun = graphql(
  `mutation CancelRun($id: ID!) { cancelRun(id: $id) { run { ...RunFields } error { code message field } } }`,
  [RunFields],
);

export const ReadLeaderboard = graphql(`query Leaderboard(
  $datasetId: ID!, $version: Int, $metric: String, $part: Part, $groupSeeds: Boolean, $models: [String!],
  $tags: [String!], $fingerprint: String, $first: Int, $after: String
) {
  leaderboard(
    datasetId: $datasetId, version: $version, metric: $metric, part: $part, groupSeeds: $groupSeeds, models: $models,
    tags: $tags, fingerprint: $fingerprint, first: $first, after: $after
  ) {
    metric { name title higherIsBetter }
    cohort { fingerprint events runCount version }
    csvUrl latexUrl markdownUrl
    entries {
      nodes {
        rank model objective options mean deviation seedCount seconds
        metrics { name mean deviation }
        runs { id name seed }
      }
      pageInfo { hasNextPage endCursor }
      totalCount
    }
  }
}`);

export const Predict = graphql(`query Predict(
  $runId: ID!, $history: [EventInput!], $datasetVersionId: ID, $sequences: [String!], $first: Int! = 100,
  $elapsed: EventTime, $at: EventTime, $levels: [Float!]
) {
  run(id: $runId) {
    predict(
      history: $history, datasetVersionId: $datasetVersionId, sequences: $sequences, first: $first, elapsed: $elapsed,
      at: $at, levels: $levels
    ) {
      marks warnings clock { isDate unit }
      predictions {
        sequence lastEvent from elapsed expectedWait medianWait position quantiles { level wait }
        probabilityOfEnd remainingTime { mean quantiles { level length } }
        marks { mark probability expectedWait medianWait position quantiles { level wait } }
      }
    }
  }
}`);
