import { graphql } from "../graphql/graphql";

export const CreateDashboard = graphql(`
  mutation CreateDashboard($projectId: ID!, $datasetId: ID, $name: String) {
    createDashboard(projectId: $projectId, datasetId: $datasetId, name: $name) { dashboard { id } error { message } }
  }
`);

export const UpdatePanel = graphql(`
  mutation UpdatePanel($id: ID!, $title: String, $width: PanelWidth, $position: Int, $input: JSON, $show: [String!]) {
    updatePanel(id: $id, title: $title, width: $width, position: $position, input: $input, show: $show) { error { message } }
  }
`);
