import Router from "next/router";
import type { ReactNode } from "react";
import { DatasetChoice } from "../datasets/dataset-choice";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { ProjectFrame } from "../projects/project-frame";
import { ScheduleForm } from "./schedule-form";

const CreateSchedule = graphql(`
  mutation CreateSchedule(
    $projectId: ID!, $datasetId: ID!, $name: String, $cron: String, $intervalSeconds: Int, $timeZone: String,
    $namedModelId: ID, $retrain: RetrainInput, $forecast: JSON, $changePoints: JSON
  ) {
    createSchedule(
      projectId: $projectId, datasetId: $datasetId, name: $name, cron: $cron, intervalSeconds: $intervalSeconds, timeZone: $timeZone,
      namedModelId: $namedModelId, retrain: $retrain, forecast: $forecast, changePoints: $changePoints
    ) { schedule { id } error { message } }
  }
`);

export function NewSchedulePage(): ReactNode {
  return (
    <ProjectFrame
      takesEditor
      title="New schedule"
      description="Each firing takes the dataset's newest version, and forecasts from the time that it fires."
    >
      {(project) => (
        <DatasetChoice project={project}>
          {(dataset, datasetField) => (
            <ScheduleForm
              projectId={project.id}
              dataset={dataset}
              datasetField={datasetField}
              onSubmit={async (settings) => {
                const { schedule } = await mutate(
                  CreateSchedule,
                  { ...settings, projectId: project.id, datasetId: dataset.id },
                  { refresh: false },
                );
                await Router.push(`/schedules/${schedule.id}`);
              }}
            />
          )}
        </DatasetChoice>
      )}
    </ProjectFrame>
  );
}
