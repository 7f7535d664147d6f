import { announceChange } from "@aftershock/store";
import { defineMutation } from "../graphql/mutation";
import { MonitorType } from "./monitor";
import { checkSettings, latestSummary, presentOf, settingArgs } from "./monitor-settings";

defineMutation("updateMonitor", {
  description: "Changes, pauses or resumes a monitor. What is left out stays, and so do its alarms.",
  args: (arg) => ({
    id: arg.id({ required: true, permission: "monitor:edit", description: "The monitor." }),
    ...settingArgs(arg),
  }),
  returns: { monitor: { type: MonitorType, description: "The monitor." } },
  resolve: ({ id, ...given }, context) =>
    context.write(async (db, record) => {
      const settings = checkSettings(given);
      const before = await db.monitor.findUniqueOrThrow({ where: { id } });
      const isResumed = before.paused && settings.paused === false;
      const from = isResumed ? presentOf(await latestSummary(db, before.datasetId)) : undefined;
      const monitor = await db.monitor.update({
        where: { id },
        data: { ...settings, from, revision: { increment: 1 } },
      });
      const action = isResumed ? "resumed" : monitor.paused && !before.paused ? "paused" : "updated";
      await record(`monitor.${action}`, monitor);
      await announceChange(db, id);
      await announceChange(db, monitor.datasetId);
      return { monitor };
    }),
});
