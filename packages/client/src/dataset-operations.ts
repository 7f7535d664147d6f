import { graphql } from "./graphql";

export const DatasetFields = graphql(`fragment DatasetFields on Dataset {
  id name description tags createdAt updatedAt trashedAt project { id name }
  version {
    id number eventCount sequenceCount start end ties isSplit warnings downloadUrl
    marks { name count } clock { isDate unit zone holidays } unobserved { start end }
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
  $datasetId: ID!, $uploadId: ID!, $options: ReadOptions, $allNew: Boolean, $allowDistant: Boolean,
  $idempotencyKey: String
) {
  appendUpload(
    datasetId: $datasetId, uploadId: $uploadId, options: $options, allNew: $allNew, allowDistant: $allowDistant,
    idempotencyKey: $idempotencyKey
  ) {
    import { id }
    error { code message field }
  }
}`);

export const ImportUpdated = graphql(`subscription ImportUpdated($id: ID!) {
  work: importUpdated(id: $id) {
    id status progress error errorField warnings addedEvents skippedEvents revisedEvents
    dataset { id } version { id number eventCount warnings }
  }
}`);

export const AppendEvents = graphql(`mutation AppendEvents(
  $datasetId: ID!, $events: [EventInput!]!, $allNew: Boolean, $allowDistant: Boolean, $idempotencyKey: String
) {
  appendEvents(
    datasetId: $datasetId, events: $events, allNew: $allNew, allowDistant: $allowDistant, idempotencyKey: $idempotencyKey
  ) {
    addedEvents skippedEvents revisedEvents warnings version { id number eventCount warnings }
    error { code message field }
  }
}`);

export const AppendLines = graphql(`mutation AppendLines(
  $datasetId: ID!, $lines: [String!]!, $cursor: String, $options: ReadOptions, $allNew: Boolean, $allowDistant: Boolean,
  $idempotencyKey: String
) {
  appendLines(
    datasetId: $datasetId, lines: $lines, cursor: $cursor, options: $options, allNew: $allNew,
    allowDistant: $allowDistant, idempotencyKey: $idempotencyKey
  ) {
    addedEvents skippedEvents revisedEvents warnings cursor version { id number eventCount warnings }
    error { code message field }
  }
}`);

export const RemoveEvents = graphql(`mutation RemoveEvents(
  $datasetId: ID!, $start: EventTime, $end: EventTime, $sequence: String
) {
  removeEvents(datasetId: $datasetId, start: $start, end: $end, sequence: $sequence) {
    removedEvents warnings version { id number eventCount warnings }
    error { code message field }
  }
}`);

export const RevertDataset = graphql(`mutation RevertDataset($datasetId: ID!, $version: Int!) {
  revertDataset(datasetId: $datasetId, version: $version) {
    removedEvents warnings version { id number eventCount warnings }
    error { code message field }
  }
}`);

export const SetDatasetCalendar = graphql(`mutation SetDatasetCalendar(
  $datasetId: ID!, $timezone: String, $keepLocalTimes: Boolean, $holidays: String, $unobserved: [String!]
) {
  setDatasetCalendar(
    datasetId: $datasetId, timezone: $timezone, keepLocalTimes: $keepLocalTimes, holidays: $holidays,
    unobserved: $unobserved
  ) {
    removedEvents warnings version { id number eventCount warnings }
    error { code message field }
  }
}`);

export const SetDatasetCovariates =
  graphql(`mutation SetDatasetCovariates($datasetId: ID!, $uploadId: ID, $tableId: ID) {
  setDatasetCovariates(datasetId: $datasetId, uploadId: $uploadId, tableId: $tableId) {
    removedEvents warnings version { id number eventCount warnings }
    error { code message field }
  }
}`);
