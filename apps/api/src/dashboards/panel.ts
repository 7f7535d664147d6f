import { type Panel, type PanelKind, type PanelWidth, summaryOf } from "@aftershock/store";
import { zoneOf } from "../datasets/clock";
import { DatasetType, loadDatasetRow } from "../datasets/dataset";
import { findVersion } from "../datasets/dataset-version";
import { builder } from "../graphql/builder";
import type { Context } from "../graphql/context";
import { groupLoader, rowLoader } from "../graphql/loaders";
import { VIEWS_PART } from "./refreshing/panel-parts";
import { type Staleness, type StaleReason, stalenessOf } from "./staleness";
import type { PanelContent } from "./views/chosen";

export const loadDashboard = rowLoader((db, where) => db.dashboard.findMany({ where }));
const loadPanel = rowLoader((db, where) => db.panel.findMany({ where }));
const loadResults = groupLoader(
  (db, ids) => db.panelResult.findMany({ where: { panelId: { in: ids } }, omit: { value: true } }),
  (result) => result.panelId,
);
const loadContents = groupLoader(
  (db, ids) => db.panelResult.findMany({ where: { panelId: { in: ids }, part: VIEWS_PART } }),
  (result) => result.panelId,
);

export const PanelKindType = builder.enumType("PanelKind", {
  description: "What a panel shows.",
  values: {
    SUMMARY: { description: "How many events there are, when the latest came, and how many came lately." },
    OBSERVED: { description: "Counts by period as they come in, against a forecast that was made before them." },
    MARKS: { description: "Each mark's share of the recent events, and of those before." },
    MAP: { description: "Where the recent events lie." },
    ALARMS: { description: "The latest alarms of the project's monitors on the dataset." },
    LEADERBOARD: { description: "The best of the project's runs on the dataset." },
    RECORD: { description: "A schedule's past forecasts against what came." },
    QUESTION: { description: "The views of any question, asked again as the dataset grows." },
  } satisfies Record<PanelKind, unknown>,
});

export const PanelWidthType = builder.enumType("PanelWidth", {
  description: "A panel's share of a wide screen. On a narrow one, each has a row to itself.",
  values: {
    THIRD: { description: "A third." },
    HALF: { description: "Half." },
    TWO_THIRDS: { description: "Two thirds." },
    FULL: { description: "A whole row." },
  } satisfies Record<PanelWidth, unknown>,
});

const StaleReasonType = builder.enumType("StaleReason", {
  description: "Why a panel should not be taken for the present.",
  values: {
    UNAVAILABLE: { description: "The caller may not see its dataset, and is shown nothing." },
    REFRESH_FAILED: { description: "It could not be worked out. Any views are from an earlier refresh." },
    BEHIND: { description: "Its sources moved on more than two minutes ago." },
    OLD_DATA: { description: "Its dataset has had no event for unusually long." },
  } satisfies Record<StaleReason, unknown>,
});

const StalenessType = builder.objectRef<Staleness>("Staleness").implement({
  description: "Why a panel is stale.",
  fields: (t) => ({
    reason: t.expose("reason", { type: StaleReasonType, description: "For programs." }),
    message: t.exposeString("message", { description: "For people." }),
  }),
});

/** What is kept for a panel comes from its dataset, so it is shown only to those who may read that. */
async function ifReadable<Value>(context: Context, panel: Panel, read: () => Promise<Value>): Promise<Value | null> {
  return (await context.may("dataset:read", panel.datasetId)) ? read() : null;
}

async function contentOf(context: Context, panel: Panel): Promise<PanelContent | undefined> {
  const contents = await ifReadable(context, panel, () => loadContents(context, panel.id));
  return (contents?.[0]?.value ?? undefined) as PanelContent | undefined;
}

async function viewsResultOf(context: Context, { id }: Panel) {
  return (await loadResults(context, id)).find(({ part }) => part === VIEWS_PART);
}

async function newestVersion(context: Context, { datasetId }: Panel) {
  return findVersion(context, await loadDatasetRow(context, datasetId));
}

export const PanelType = builder.objectRef<Panel>("Panel").implement({
  description: "One box of a dashboard.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id." }),
    kind: t.expose("kind", { type: PanelKindType, description: "What it shows." }),
    title: t.exposeString("title", { description: "Its heading." }),
    width: t.expose("width", { type: PanelWidthType, description: "Its share of a wide screen." }),
    question: t.exposeString("question", { nullable: true, description: "The question that it asks, if it asks one." }),
    input: t.expose("input", { type: "JSON", description: "Its settings or its question's input, as written." }),
    show: t.exposeStringList("show", { description: "The ids of the tables and figures that were chosen." }),
    runId: t.exposeID("runId", { nullable: true, description: "The run whose model it uses." }),
    namedModelId: t.exposeID("namedModelId", { nullable: true, description: "The named model that it follows." }),
    scheduleId: t.exposeID("scheduleId", { nullable: true, description: "The schedule whose record it shows." }),
    dataset: t.field({
      type: DatasetType,
      nullable: true,
      description: "Its events, unless the caller may not see them.",
      resolve: (panel, _, context) => ifReadable(context, panel, () => loadDatasetRow(context, panel.datasetId)),
    }),
    zone: t.string({
      nullable: true,
      description: "The zone of its dataset's dates.",
      resolve: (panel, _, context) =>
        ifReadable(context, panel, async () => zoneOf(summaryOf(await newestVersion(context, panel)).clock)),
    }),
    views: t.field({
      type: "JSON",
      nullable: true,
      description: "Its sentences, tables and figures, as data. Null until it has been worked out.",
      resolve: async (panel, _, context) => (await contentOf(context, panel))?.views,
    }),
    choices: t.field({
      type: "JSON",
      description: "The `id` and `title` of each table and figure that `show` can name.",
      resolve: async (panel, _, context) => (await contentOf(context, panel))?.choices ?? [],
    }),
    viewsKey: t.string({
      nullable: true,
      description: "Changes when `views` do, so that a subscriber need fetch only those that are new.",
      resolve: async (panel, _, context) => (await viewsResultOf(context, panel))?.valueKey,
    }),
    refreshedAt: t.field({
      type: "DateTime",
      nullable: true,
      description: "When `views` were worked out.",
      resolve: async (panel, _, context) => (await viewsResultOf(context, panel))?.refreshedAt,
    }),
    refreshing: t.boolean({
      description: "Whether newer views are on their way.",
      resolve: async ({ id }, _, context) => {
        const results = await loadResults(context, id);
        return results.length === 0 || results.some(({ behindSince }) => behindSince !== null);
      },
    }),
    stale: t.field({
      type: StalenessType,
      nullable: true,
      description: "Set if it should not be taken for the present.",
      resolve: async (panel, _, context): Promise<Staleness | undefined> => {
        const version = await ifReadable(context, panel, () => newestVersion(context, panel));
        if (!version) return { reason: "UNAVAILABLE", message: "You may not see this panel's dataset." };
        const { staleAfterSeconds } = await loadDashboard(context, panel.dashboardId);
        return stalenessOf(await loadResults(context, panel.id), version, { staleAfterSeconds, now: Date.now() });
      },
    }),
  }),
});

builder.queryField("panel", (t) =>
  t.field({
    type: PanelType,
    description: "A panel as it was last worked out. Asking for its dashboard brings it up to date.",
    args: { id: t.arg.id({ required: true, permission: "panel:read", description: "The panel." }) },
    resolve: (_, { id }, context) => loadPanel(context, id),
  }),
);
