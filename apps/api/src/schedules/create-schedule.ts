import { LimitError } from "@aftershock/store";
import { loadDatasetRow } from "../datasets/dataset";
import { defineMutation } from "../graphql/mutation";
import { ScheduleType } from "./schedule";
import { applySettings, settingArgs } from "./schedule-settings";

const MOST_SCHEDULES_A_TEAM = 100;

defineMutation("createSchedule", {
  description: "Creates a schedule. Give `cron` or `intervalSeconds`, and at least one of its three tasks.",
  args: (arg) => ({
    datasetId: arg.id({ required: true, permission: "dataset:use", description: "The dataset to follow." }),
    projectId: arg.id({ permission: "project:edit", description: "Where it lies. By default, the dataset's project." }),
    ...settingArgs(arg),
  }),
  returns: { schedule: { type: ScheduleType, description: "The new schedule." } },
  replay: async (id, { db }) => {
    const schedule = await db.schedule.findUnique({ where: { id } });
    return schedule && { schedule };
  },
  resolve: async ({ datasetId, projectId: chosenProject, ...settings }, context, id) => {
    const dataset = await loadDatasetRow(context, datasetId);
    const projectId = chosenProject ?? dataset.projectId;
    await context.require("project:edit", projectId, "projectId");
    const schedule = await context.write(async (db, record) => {
      const count = await db.schedule.count({
        where: { project: { team: { projects: { some: { id: projectId } } } } },
      });
      if (count >= MOST_SCHEDULES_A_TEAM)
        throw new LimitError(`A team may have ${MOST_SCHEDULES_A_TEAM} schedules. Delete one first.`);
      const timing = { cron: null, intervalSeconds: null, timeZone: "UTC", paused: false };
      const blank = {
        projectId,
        datasetId,
        name: dataset.name,
        ...timing,
        namedModelId: null,
        retrain: null,
        refresh: [],
      };
      const data = { ...(await applySettings(db, blank, settings)), id, createdById: context.principal.userId };
      const created = await db.schedule.create({ data });
      await record("schedule.created", created);
      return created;
    });
    context.services.engine.syncSchedules();
    return { schedule };
  },
});
