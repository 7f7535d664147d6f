import { isDeepStrictEqual } from "node:util";
import { checkText } from "@aftershock/store";
import { given } from "../graphql/filters";
import { defineMutation } from "../graphql/mutation";
import { announceEdit } from "./dashboard";
import { PanelType } from "./panel";
import { panelArgs } from "./panel-arguments";
import { lockDashboard, placePanel } from "./panel-order";
import { checkPanel } from "./panel-settings";

defineMutation("updatePanel", {
  description: "Changes or moves a panel. What is left out stays as it is.",
  args: (arg) => ({
    id: arg.id({ required: true, permission: "panel:edit", description: "The panel." }),
    ...panelArgs(arg),
  }),
  returns: { panel: { type: PanelType, description: "The panel as it now is." } },
  resolve: ({ id, position, title, width, ...asked }, context) =>
    context.write(async (db, record) => {
      const before = await db.panel.findUniqueOrThrow({ where: { id } });
      const dashboard = await lockDashboard(db, before.dashboardId);
      const { input = before.input, show = before.show } = given(asked);
      if (!isDeepStrictEqual(JSON.parse(JSON.stringify([input, show])), [before.input, before.show])) {
        const checked = await checkPanel(db, dashboard.projectId, { ...given(before), kind: before.kind, input, show });
        await db.panel.update({ where: { id }, data: { input: checked.input, show } });
        // What was worked out answers another question now.
        await db.panelResult.deleteMany({ where: { panelId: id } });
      }
      if (typeof title === "string") checkText("name", title);
      const panel = await db.panel.update({ where: { id }, data: given({ title, width }) });
      if (typeof position === "number") await placePanel(db, panel, position);
      await record("dashboard.updated", dashboard, { detail: `Changed the panel ${panel.title}.` });
      await announceEdit(db, dashboard.id);
      return { panel };
    }),
});
