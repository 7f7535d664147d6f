import { graphql } from "../graphql/graphql";

export const StartDatasetQuestion = graphql(`
  mutation StartDatasetQuestion($datasetId: ID!, $version: Int, $projectId: ID, $question: String!, $input: JSON) {
    startDatasetQuestion(datasetId: $datasetId, version: $version, projectId: $projectId, question: $question, input: $input) {
      job { id }
      error { message }
    }
  }
`);
