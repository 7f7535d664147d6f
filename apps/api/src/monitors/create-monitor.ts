import { loadDatasetRow } from "../datasets/dataset";
import { defineMutation } from "../graphql/mutation";
import { addMonitor } from "./add-monitor";
import { MonitorType } from "./monitor";
import { settingArgs } from "./monitor-settings";

defineMutation("createMonitor", {
  description: "Creates a monitor, which learns what is usual from the dataset's past and then watches it.",
  args: (arg) => ({
    datasetId: arg.id({ required: true, permission: "dataset:use", description: "The dataset to watch." }),
    projectId: arg.id({ permission: "project:edit", description: "Where it lies. By default, the dataset's project." }),
    from: arg({
      type: "EventTime",
      description: "Also raise the alarms since this earlier time. By default it starts at the last event.",
    }),
    ...settingArgs(arg),
  }),
  returns: { monitor: { type: MonitorType, description: "The new monitor." } },
  replay: async (id, { db }) => {
    const monitor = await db.monitor.findUnique({ where: { id } });
    return monitor && { monitor };
  },
  resolve: async ({ datasetId, projectId: chosenProject, ...given }, context, id) => {
    const dataset = await loadDatasetRow(context, datasetId);
    const projectId = chosenProject ?? dataset.projectId;
    await context.require("project:edit", projectId, "projectId");
    return context.write(async (db, record) => {
      const monitor = await addMonitor(db, dataset, { ...given, id, projectId, createdById: context.principal.userId });
      await record("monitor.created", monitor);
      return { monitor };
    });
  },
});
