import { defineMutation } from "../graphql/mutation";
import { announceEdit, DashboardType } from "./dashboard";
import { checkDashboard, dashboardArgs } from "./dashboard-settings";

defineMutation("updateDashboard", {
  description: "Changes a dashboard. What is left out stays as it is.",
  args: (arg) => ({
    id: arg.id({ required: true, permission: "dashboard:edit", description: "The dashboard." }),
    ...dashboardArgs(arg),
  }),
  returns: { dashboard: { type: DashboardType, description: "The dashboard as it now is." } },
  resolve: ({ id, ...given }, context) =>
    context.write(async (db, record) => {
      const dashboard = await db.dashboard.update({ where: { id }, data: checkDashboard(given) });
      await record("dashboard.updated", dashboard);
      await announceEdit(db, id);
      return { dashboard };
    }),
});
