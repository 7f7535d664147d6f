import { graphql } from "../graphql/graphql";

/** A project's named models, for a form to choose from. */
export const NamedModelChoicesQuery = graphql(`
  query NamedModelChoices($projectId: ID!) { namedModels(projectId: $projectId, orderBy: NAME, first: 100) { nodes { id name current { run { model objective options } } } } }
`);
