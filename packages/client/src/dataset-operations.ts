import { graphql } from "./graphql";

export const DatasetFields = graphql(`fragment DatasetFields on Dataset {
  id name description tags createdAt updatedAt trashedAt project { id name }
  version {
    id number eventCount sequenceCount start end ties isSplit warnings downloadUrl
    marks { name count } clock { isDate unit }
  }
}`);

export const CreateProject = graphql(`mutation CreateProject($name: String!, $description: String, $teamId: ID) {
  createProject(name: $name, description: $description, teamId: $teamId) {
    project { id name description team { id name } }
    error { code message field }
  }
}`);

export const ReadDataset = graphql(`query Dataset($id: ID!) { dataset(id: $id) { ...DatasetFields } }`, [
  DatasetFields,
]);

export const ImportDataset = graphql(`mutation ImportDataset(
  $projectId: ID!, $uploadIds: [ID!]!, $name: String, $description: String, $tags: [String!], $options: ReadOptions,
  $idempotencyKey: String
) {
  importDataset(
    projectId: $projectId, uploadIds: $uploadIds, name: $name, description: $description, tags: $tags,
    options: $options, idempotencyKey: $idempotencyKey
  ) { import { id } error { code message field } }
}`);

export const AppendUpload = graphql(`mutation AppendUpload(
  $datasetId: ID!, $uploadId: ID!, $options: ReadOptions, $idempotencyKey: String
) {
  appendUpload(datasetId: $datasetId, uploadId: $uploadId, options: $options, idempotencyKey: $idempotencyKey) {
    import { id }
    error { code message field }
  }
}`);

export const ImportUpdated = graphql(`subscription ImportUpdated($id: ID!) {
  work: importUpdated(id: $id) {
    id status progress error addedEvents skippedEvents dataset { id } version { id number eventCount warnings }
  }
}`);

export const AppendEvents = graphql(`mutation AppendEvents($datasetId: ID!, $events: [EventInput!]!) {
  appendEvents(datasetId: $datasetId, events: $events) {
    addedEvents skippedEvents version { id number eventCount warnings }
    error { code message field }
  }
}`);
