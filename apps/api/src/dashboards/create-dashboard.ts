import { defineMutation } from "../graphql/mutation";
import { LIMITS } from "../limits";
import { requireRoom } from "../projects/room";
import { DashboardType } from "./dashboard";
import { checkDashboard, dashboardArgs } from "./dashboard-settings";
import { checkPanel } from "./panel-settings";
import { starterPanels } from "./starter-panels";

defineMutation("createDashboard", {
  description: "Creates a dashboard: an empty one, or with `datasetId` one whose panels suit that dataset.",
  args: (arg) => ({
    projectId: arg.id({ required: true, permission: "project:edit", description: "Its project." }),
    datasetId: arg.id({ permission: "dataset:use", description: "The dataset to fill it for, and to name it after." }),
    ...dashboardArgs(arg),
  }),
  returns: { dashboard: { type: DashboardType, description: "The new dashboard." } },
  resolve: ({ projectId, datasetId, ...given }, context) =>
    context.write(async (db, record) => {
      const count = () => db.dashboard.count({ where: { projectId } });
      await requireRoom(db, projectId, { most: LIMITS.dashboards, things: "dashboards", count });
      const dataset = datasetId ? await db.dataset.findUnique({ where: { id: datasetId } }) : null;
      const name = dataset?.name ?? "Dashboard";
      const dashboard = await db.dashboard.create({
        data: { projectId, name, createdById: context.principal.userId, ...checkDashboard(given) },
      });
      const panels = dataset ? await starterPanels(db, projectId, dataset.id) : [];
      for (const [position, panel] of panels.entries()) {
        await db.panel.create({
          data: { ...(await checkPanel(db, projectId, panel)), dashboardId: dashboard.id, position },
        });
      }
      await record("dashboard.created", dashboard);
      return { dashboard };
    }),
});
