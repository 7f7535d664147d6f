import { graphql } from "../graphql/graphql";

export const CreateNamedModel = graphql(`
  mutation CreateNamedModel($projectId: ID!, $name: String!, $description: String, $runId: ID) {
    createNamedModel(projectId: $projectId, name: $name, description: $description, runId: $runId) { namedModel { id } error { message } }
  }
`);

export const UpdateNamedModel = graphql(`
  mutation UpdateNamedModel($id: ID!, $name: String!, $description: String!) {
    updateNamedModel(id: $id, name: $name, description: $description) { error { message } }
  }
`);

export const DeleteNamedModel = graphql(
  `mutation DeleteNamedModel($id: ID!) { deleteNamedModel(id: $id) { error { message } } }`,
);

export const AddModelVersion = graphql(`
  mutation AddModelVersion($namedModelId: ID!, $runId: ID!, $note: String, $promote: Boolean) {
    addModelVersion(namedModelId: $namedModelId, runId: $runId, note: $note, promote: $promote) { error { message } }
  }
`);

export const PromoteModelVersion = graphql(`
  mutation PromoteModelVersion($namedModelId: ID!, $version: Int!) {
    promoteModelVersion(namedModelId: $namedModelId, version: $version) { error { message } }
  }
`);

export const RollBackNamedModel = graphql(
  `mutation RollBackNamedModel($id: ID!) { rollBackNamedModel(id: $id) { error { message } } }`,
);
