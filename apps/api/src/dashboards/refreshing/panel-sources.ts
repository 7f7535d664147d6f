import { type Database, type DatasetVersion, type Panel, type PanelResult, summaryOf } from "@aftershock/store";
import type { Extent } from "../views/timeline";

/** A panel with all that decides whether it is up to date. */
export interface PanelSources {
  panel: Panel;
  project: { id: string; teamId: string };
  version: DatasetVersion;
  /** Its runs, with a named model's current one in that model's place. */
  runIds: string[];
  results: Omit<PanelResult, "value">[];
  /** Why it cannot be worked out, if it cannot. */
  obstacle?: string;
}

/** Of each panel of a dashboard. One whose project is in the trash has none. */
export async function readSources(db: Database, dashboardId: string): Promise<PanelSources[]> {
  const project = await db.project.findFirst({ where: { dashboards: { some: { id: dashboardId } }, trashedAt: null } });
  if (!project) return [];
  const { teamId } = project;
  const rows = await db.panel.findMany({
    where: { dashboardId },
    orderBy: { position: "asc" },
    include: { results: { omit: { value: true } } },
  });
  const datasets = await db.$queryRaw<(DatasetVersion & { isUsable: boolean })[]>`
    SELECT v.*, d."trashedAt" IS NULL AND p."trashedAt" IS NULL AND (p."teamId" = ${teamId}
      OR EXISTS (SELECT FROM "DatasetShare" s WHERE s."datasetId" = d.id AND s."teamId" = ${teamId})) AS "isUsable"
    FROM "Dataset" d JOIN "Project" p ON p.id = d."projectId"
    JOIN "DatasetVersion" v ON v."datasetId" = d.id AND v.number = d."latestVersion"
    WHERE d.id = ANY(${rows.map(({ datasetId }) => datasetId)})`;
  const modelIds = rows.flatMap(({ namedModelId }) => namedModelId ?? []);
  const currents =
    modelIds.length > 0 ? await db.modelVersion.findMany({ where: { currentOf: { id: { in: modelIds } } } }) : [];
  return rows.flatMap(({ results, ...panel }) => {
    const version = datasets.find(({ datasetId }) => datasetId === panel.datasetId);
    if (!version) return [];
    const current = currents.find(({ namedModelId }) => namedModelId === panel.namedModelId);
    const runIds = [current?.runId ?? panel.runId, panel.otherRunId].filter((id) => id !== null);
    const lacksModel = panel.namedModelId !== null && !current;
    const obstacles = [
      !version.isUsable && "The dataset is in the trash, or is no longer shared with the team.",
      lacksModel && "The named model has no current version.",
    ];
    return { panel, project, version, runIds, results, obstacle: obstacles.find(Boolean) || undefined };
  });
}

/** Undefined where the version has no events. */
export function extentOf(version: Pick<DatasetVersion, "summary" | "eventCount">): Extent | undefined {
  const { clock, start, end } = summaryOf(version);
  return start === null || end === null ? undefined : { clock, start, end, events: version.eventCount };
}
