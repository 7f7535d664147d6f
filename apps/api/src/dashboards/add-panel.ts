import { LimitError } from "@aftershock/store";
import { given } from "../graphql/filters";
import { defineMutation } from "../graphql/mutation";
import { LIMITS } from "../limits";
import { announceEdit } from "./dashboard";
import { PanelKindType, PanelType } from "./panel";
import { panelArgs } from "./panel-arguments";
import { lockDashboard, placePanel } from "./panel-order";
import { checkPanel } from "./panel-settings";

defineMutation("addPanel", {
  description: "Adds a panel to a dashboard.",
  args: (arg) => ({
    dashboardId: arg.id({ required: true, permission: "dashboard:edit", description: "The dashboard." }),
    kind: arg({ type: PanelKindType, required: true, description: "What it shows." }),
    datasetId: arg.id({
      permission: "dataset:use",
      description: "Its events, always the newest version. By default, those of its run, named model or schedule.",
    }),
    question: arg.string({ description: "For the kind `QUESTION`: its name, such as `forecast`." }),
    runId: arg.id({ permission: "run:use", description: "The run whose model it uses." }),
    otherRunId: arg.id({ permission: "run:use", description: "For a question that takes two models." }),
    namedModelId: arg.id({ permission: "namedModel:use", description: "In place of a run: whichever is current." }),
    scheduleId: arg.id({ permission: "schedule:use", description: "For the kind `RECORD`: the schedule." }),
    ...panelArgs(arg),
  }),
  returns: { panel: { type: PanelType, description: "The new panel." } },
  resolve: async ({ dashboardId, kind, position, ...settings }, context) => {
    const { projectId } = await context.db.dashboard.findUniqueOrThrow({ where: { id: dashboardId } });
    const checked = await checkPanel(context.db, projectId, { ...given(settings), kind });
    await context.require("dataset:use", checked.datasetId, "datasetId");
    return context.write(async (db, record) => {
      const dashboard = await lockDashboard(db, dashboardId);
      if ((await db.panel.count({ where: { dashboardId } })) >= LIMITS.panels) {
        throw new LimitError(`A dashboard may have ${LIMITS.panels} panels.`);
      }
      const panel = await db.panel.create({ data: { ...checked, dashboardId, position: 0 } });
      await placePanel(db, panel, position);
      await record("dashboard.updated", dashboard, { detail: `Added the panel ${panel.title}.` });
      await announceEdit(db, dashboardId);
      return { panel };
    });
  },
});
