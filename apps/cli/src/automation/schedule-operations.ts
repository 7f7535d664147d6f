import { graphql } from "@aftershock/client";

export const ReadSchedule = graphql(`query Schedule($id: ID!) {
  schedule(id: $id) {
    id name cron intervalSeconds timeZone paused nextFirings forecast changePoints createdAt obstacle
    lastFiring { silentSince message }
    project { id name } dataset { id name } namedModel { id name current { number } }
    retrain { model objective options seed device warmStart refit holdoutShare minimumNewEvents minimumGain
      promoteBy backtestHorizon }
  }
}`);

export const Schedules = graphql(`query Schedules($projectId: ID, $datasetId: ID, $first: Int, $after: String) {
  schedules(projectId: $projectId, datasetId: $datasetId, first: $first, after: $after) {
    nodes { id name cron intervalSeconds timeZone paused obstacle nextFirings(count: 1)
      lastFiring { status outcome silentSince createdAt } }
    pageInfo { hasNextPage endCursor }
  }
}`);

export const Firings = graphql(`query Firings($scheduleId: ID!, $skipped: Boolean, $first: Int, $after: String) {
  firings(scheduleId: $scheduleId, skipped: $skipped, first: $first, after: $after) {
    nodes {
      id manual status outcome message candidateScore currentScore scoredEvents createdAt finishedAt
      candidateLoss currentLoss silentSince
      datasetVersion { id number } run { id epoch maxEpochs waitingFor } jobs { id kind status }
    }
    pageInfo { hasNextPage endCursor }
  }
}`);

export const ScheduleUpdated = graphql(`subscription ScheduleUpdated($id: ID!) { scheduleUpdated(id: $id) { id } }`);

export const CreateSchedule = graphql(`mutation CreateSchedule(
  $datasetId: ID!, $projectId: ID, $name: String, $cron: String, $intervalSeconds: Int, $timeZone: String,
  $paused: Boolean, $namedModelId: ID, $retrain: RetrainInput, $forecast: JSON, $changePoints: JSON,
  $idempotencyKey: String
) {
  createSchedule(
    datasetId: $datasetId, projectId: $projectId, name: $name, cron: $cron, intervalSeconds: $intervalSeconds,
    timeZone: $timeZone, paused: $paused, namedModelId: $namedModelId, retrain: $retrain, forecast: $forecast,
    changePoints: $changePoints, idempotencyKey: $idempotencyKey
  ) { schedule { id } error { code message } }
}`);

export const UpdateSchedule = graphql(`mutation UpdateSchedule(
  $id: ID!, $name: String, $cron: String, $intervalSeconds: Int, $timeZone: String, $paused: Boolean,
  $namedModelId: ID, $retrain: RetrainInput, $forecast: JSON, $changePoints: JSON
) {
  updateSchedule(
    id: $id, name: $name, cron: $cron, intervalSeconds: $intervalSeconds, timeZone: $timeZone, paused: $paused,
    namedModelId: $namedModelId, retrain: $retrain, forecast: $forecast, changePoints: $changePoints
  ) { error { code message } }
}`);

export const RunScheduleNow = graphql(`mutation RunScheduleNow($id: ID!, $idempotencyKey: String) {
  runScheduleNow(id: $id, idempotencyKey: $idempotencyKey) { firing { id } error { code message } }
}`);
