import { DatasetChoiceFields } from "../datasets/dataset-choice";
import { graphql, type ResultOf } from "../graphql/graphql";

export const ScheduleQuery = graphql(
  `
  query Schedule($id: ID!) {
    schedule(id: $id) {
      id name cron intervalSeconds timeZone paused nextFirings forecast changePoints viewerCanEdit obstacle
      project { id name }
      dataset { zone ...DatasetChoice }
      namedModel { id name current { number } }
      retrain { model objective options seed device warmStart refit holdoutShare minimumNewEvents minimumGain promoteBy backtestHorizon }
      lastFiring { status silentSince message run { waitingFor } }
    }
  }
`,
  [DatasetChoiceFields],
);

export type Schedule = ResultOf<typeof ScheduleQuery>["schedule"];

export const UpdateSchedule = graphql(`
  mutation UpdateSchedule(
    $id: ID!, $name: String, $cron: String, $intervalSeconds: Int, $timeZone: String, $paused: Boolean,
    $namedModelId: ID, $retrain: RetrainInput, $forecast: JSON, $changePoints: JSON
  ) {
    updateSchedule(
      id: $id, name: $name, cron: $cron, intervalSeconds: $intervalSeconds, timeZone: $timeZone, paused: $paused,
      namedModelId: $namedModelId, retrain: $retrain, forecast: $forecast, changePoints: $changePoints
    ) { error { message } }
  }
`);
