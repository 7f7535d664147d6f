import { graphql } from "./graphql";

export const FindVersion = graphql(`query FindVersion($datasetId: ID!, $version: Int) {
  dataset(id: $datasetId) { version(number: $version) { id } }
}`);

export const AskRun = graphql(`query AskRun(
  $runId: ID!, $otherRunIds: [ID!], $datasetVersionId: ID, $question: String!, $input: JSON, $seed: Int
) {
  run(id: $runId) {
    answer(
      question: $question, input: $input, seed: $seed, datasetVersionId: $datasetVersionId, otherRunIds: $otherRunIds
    ) { result }
  }
}`);

export const AskVersion = graphql(`query AskVersion(
  $datasetVersionId: ID!, $question: String!, $input: JSON, $seed: Int
) {
  datasetVersion(id: $datasetVersionId) { answer(question: $question, input: $input, seed: $seed) { result } }
}`);

export const StartRunQuestion = graphql(`mutation StartRunQuestion(
  $runId: ID!, $datasetVersionId: ID, $question: String!, $input: JSON, $seed: Int, $idempotencyKey: String
) {
  startRunQuestion(
    runId: $runId, datasetVersionId: $datasetVersionId, question: $question, input: $input, seed: $seed,
    idempotencyKey: $idempotencyKey
  ) { job { id } error { code message field } }
}`);

export const StartDatasetQuestion = graphql(`mutation StartDatasetQuestion(
  $datasetId: ID!, $version: Int, $projectId: ID, $question: String!, $input: JSON, $seed: Int, $idempotencyKey: String
) {
  startDatasetQuestion(
    datasetId: $datasetId, version: $version, projectId: $projectId, question: $question, input: $input, seed: $seed,
    idempotencyKey: $idempotencyKey
  ) { job { id } error { code message field } }
}`);
