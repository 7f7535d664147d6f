import Router from "next/router";
import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { LoadedPage } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { Page } from "../ui/page";
import { Notice } from "../ui/states";
import { useParam } from "../ui/url-state";
import { ScheduleQuery, UpdateSchedule } from "./schedule";
import { ScheduleForm } from "./schedule-form";

export function EditSchedulePage(): ReactNode {
  const id = useParam("id");
  const home = `/schedules/${id}`;
  return (
    <LoadedPage result={useData(ScheduleQuery, { id })}>
      {({ schedule }) => (
        <Page
          title="Edit schedule"
          project={schedule.project}
          crumbs={[
            { label: "Schedules", href: `/projects/${schedule.project.id}/schedules` },
            { label: schedule.name, href: home },
          ]}
          description="A firing that is under way ends as it began."
        >
          {schedule.viewerCanEdit ? (
            <ScheduleForm
              projectId={schedule.project.id}
              dataset={schedule.dataset}
              schedule={schedule}
              onSubmit={(settings) => mutate(UpdateSchedule, { ...settings, id }).then(() => Router.push(home))}
            />
          ) : (
            <Notice>This takes an editor of the project.</Notice>
          )}
        </Page>
      )}
    </LoadedPage>
  );
}
