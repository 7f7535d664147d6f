import { graphql } from "./graphql";

export const JobFields = graphql(`fragment JobFields on Job {
  id kind input seed status progress stage waitingFor error warnings createdAt finishedAt resultUrl
  files { name size url }
}`);

export const JobUpdated = graphql(`subscription JobUpdated($id: ID!) { work: jobUpdated(id: $id) { ...JobFields } }`, [
  JobFields,
]);

export const StartForecast = graphql(`mutation StartForecast(
  $runId: ID!, $horizon: Float!, $datasetVersionId: ID, $sequences: [String!], $samples: Int, $at: EventTime,
  $elapsed: Float, $levels: [Float!], $paths: Int, $maxEvents: Int, $seed: Int, $idempotencyKey: String
) {
  startForecast(
    runId: $runId, horizon: $horizon, datasetVersionId: $datasetVersionId, sequences: $sequences, samples: $samples,
    at: $at, elapsed: $elapsed, levels: $levels, paths: $paths, maxEvents: $maxEvents, seed: $seed,
    idempotencyKey: $idempotencyKey
  ) { job { id } error { code message field } }
}`);

export const ReadForecast = graphql(`query Forecast($id: ID!) {
  job(id: $id) {
    forecast {
      horizon samples marks clock { isDate unit }
      forecasts {
        sequence from to probabilityOfAny cappedPaths count { mean quantiles { level count } }
        marks { mark probabilityOfAny count { mean quantiles { level count } } }
        paths { times marks }
      }
    }
  }
}`);

export const StartChangePointSearch = graphql(`mutation StartChangePointSearch(
  $datasetId: ID!, $version: Int, $projectId: ID, $method: String, $count: Int, $falseAlarmRate: Float,
  $minEvents: Int, $sequences: SearchedSequences, $options: JSON, $seed: Int, $idempotencyKey: String
) {
  startChangePointSearch(
    datasetId: $datasetId, version: $version, projectId: $projectId, method: $method, count: $count,
    falseAlarmRate: $falseAlarmRate, minEvents: $minEvents, sequences: $sequences, options: $options, seed: $seed,
    idempotencyKey: $idempotencyKey
  ) { job { id } error { code message field } }
}`);

export const ReadChangePoints = graphql(`query ChangePoints($id: ID!) {
  job(id: $id) {
    changePointSearch {
      method joint falseAlarmRate marks clock { isDate unit }
      changePoints { sequence time index score pValue differences interval { start end } }
      segments { sequence start end events rate branchingRatio markShares }
    }
  }
}`);
