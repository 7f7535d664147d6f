import { setTimeout as sleep } from "node:timers/promises";
import { announceChange, type Dashboard, type Database } from "@aftershock/store";
import { builder } from "../graphql/builder";
import { connectionOf, NamedOrder, pageArgs, paginate } from "../graphql/connection";
import type { Context } from "../graphql/context";
import { inProjects, matching } from "../graphql/filters";
import { groupLoader } from "../graphql/loaders";
import { loadProject, ProjectType } from "../projects/project";
import { loadDashboard, PanelType } from "./panel";
import { editsOf } from "./refreshing/refresher";

const LEAST_INTERVAL_MS = 400;
/** With no change an event is still sent this often, so that a screen can tell quiet from a lost connection. */
const HEARTBEAT_MS = 10_000;

const loadPanels = groupLoader(
  (db, ids) =>
    db.panel.findMany({ where: { dashboardId: { in: ids } }, orderBy: [{ position: "asc" }, { id: "asc" }] }),
  (panel) => panel.dashboardId,
);

/** Tells a dashboard's screens and its refresher that it has been edited. */
export async function announceEdit(db: Database, dashboardId: string): Promise<void> {
  await announceChange(db, dashboardId);
  await announceChange(db, editsOf(dashboardId));
}

export const DashboardType = builder.objectRef<Dashboard>("Dashboard").implement({
  description: "Panels that are kept up to date while someone looks at them.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id." }),
    name: t.exposeString("name", { description: "What people call it." }),
    description: t.exposeString("description", { description: "Plain text." }),
    staleAfterSeconds: t.exposeInt("staleAfterSeconds", {
      nullable: true,
      description: "After this long with no event, data count as old. Null goes by each dataset's own pauses.",
    }),
    panels: t.field({
      type: [PanelType],
      description: "In the order in which they are shown.",
      resolve: ({ id }, _, context) => loadPanels(context, id),
    }),
    project: t.field({
      type: ProjectType,
      description: "Its project, whose whole team sees it.",
      resolve: ({ projectId }, _, context) => loadProject(context, projectId),
    }),
    viewerCanEdit: t.boolean({
      description: "Whether the caller may change it.",
      resolve: ({ projectId }, _, context) => context.may("project:edit", projectId),
    }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When it was created." }),
  }),
});

const DashboardConnection = connectionOf(DashboardType);

builder.queryFields((t) => ({
  dashboard: t.field({
    type: DashboardType,
    description: "A dashboard. Asking starts to refresh those of its panels that are out of date.",
    args: { id: t.arg.id({ required: true, permission: "dashboard:read", description: "The dashboard." }) },
    resolve: async (_, { id }, context) => {
      await context.services.dashboards.attend(id).looked();
      return loadDashboard(context, id);
    },
  }),
  dashboards: t.field({
    type: DashboardConnection,
    access: "member",
    description: "The dashboards that the caller can see.",
    args: {
      projectId: t.arg.id({ permission: "project:read", description: "Only this project's." }),
      datasetId: t.arg.id({ permission: "dataset:read", description: "Only those with a panel of this dataset." }),
      search: t.arg.string({ description: "Words in the name or the description." }),
      orderBy: t.arg({ type: NamedOrder, description: "By default, the newest first." }),
      ...pageArgs(t.arg),
    },
    resolve: (_, { projectId, datasetId, search, ...page }, context) => {
      const where = {
        ...inProjects(context, { projectId }),
        ...matching(search, ["name", "description"]),
        ...(datasetId && { panels: { some: { datasetId } } }),
      };
      return paginate<Dashboard>(context.db.dashboard, { where }, page);
    },
  }),
}));

builder.subscriptionField("dashboardUpdated", (t) =>
  t.field({
    type: DashboardType,
    description: "A dashboard as it stands, after each change, and every ten seconds. It is refreshed meanwhile.",
    args: { id: t.arg.id({ required: true, permission: "dashboard:read", description: "The dashboard." }) },
    subscribe: (_, { id }, context) => watchDashboard(context, id),
    resolve: (_, { id }, context) => loadDashboard(context, id),
  }),
);

async function* watchDashboard(context: Context, id: string): AsyncGenerator<boolean> {
  const { changes, dashboards } = context.services;
  await dashboards.attend(id).looked();
  while (!context.signal.aborted) {
    const round = new AbortController();
    const end = () => round.abort();
    const heartbeat = setTimeout(end, HEARTBEAT_MS);
    context.signal.addEventListener("abort", end);
    try {
      dashboards.attend(id);
      for await (const _ of changes.watch([id, context.principal.userId], round.signal)) {
        yield true;
        await sleep(LEAST_INTERVAL_MS);
      }
      // The feed of changes has closed.
      if (!round.signal.aborted) return;
    } finally {
      clearTimeout(heartbeat);
      context.signal.removeEventListener("abort", end);
    }
  }
}
