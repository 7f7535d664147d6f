import { graphql, type ResultOf } from "../graphql/graphql";

export const RunQuery = graphql(`
  query Run($id: ID!) {
    run(id: $id) {
      id name description tags status model objective options seed split refit ends closingMarks trainedUntil device marks answers
      stage epoch maxEpochs waitingFor error warnings stoppedEarly
      backend productVersion seconds createdAt startedAt trashedAt initialRunId
      modelUrl reportUrl epochsUrl viewerCanEdit viewerCanRestore
      createdBy { name }
      project { id name team { id } }
      sweep { id name }
      dataset { id name zone }
      datasetVersion { id number eventCount sequenceCount start end clock { isDate unit } space { kind dimensions } }
    }
  }
`);

export type Run = ResultOf<typeof RunQuery>["run"];
