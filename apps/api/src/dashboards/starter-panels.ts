import type { Database, PanelWidth } from "@aftershock/store";
import { forecastingSchedule, type PanelSettings, usableSummary } from "./panel-settings";
import { extentOf } from "./refreshing/panel-sources";
import { hasCoordinates } from "./views/map";
import { timelineOf } from "./views/timeline";

/** The widths that fill the rows, for each number of panels below the first two rows. */
const WIDTHS: PanelWidth[][] = [
  [],
  ["FULL"],
  ["TWO_THIRDS", "THIRD"],
  ["THIRD", "THIRD", "THIRD"],
  Array(4).fill("HALF"),
];
/** The period whose past forecasts are shown, for each period that the dataset is counted by. */
const HORIZONS = { hour: "1d", day: "7d", week: "28d", month: "91d" };

/** A dashboard for a dataset: what comes in against what was forecast, its alarms, and whatever else it has. */
export async function starterPanels(db: Database, projectId: string, datasetId: string): Promise<PanelSettings[]> {
  const summary = await usableSummary(db, projectId, datasetId);
  const inProject = { projectId, datasetId };
  const scheduleId = await forecastingSchedule(db, inProject);
  const runs = await db.run.count({ where: { ...inProject, status: "SUCCEEDED", trashedAt: null } });
  const extent = extentOf({ summary, eventCount: summary.markCounts.reduce((sum, count) => sum + count, 0) });
  const by = extent && timelineOf(extent, Date.now()).by;
  const pastForecasts: PanelSettings | undefined = by && {
    kind: "QUESTION",
    title: "Forecast, and how past ones did",
    question: "forecast",
    input: { horizon: HORIZONS[by] },
    show: ["record"],
  };
  const offered: (PanelSettings | false | undefined)[] = [
    scheduleId ? { kind: "RECORD", scheduleId } : pastForecasts,
    hasCoordinates(summary) && { kind: "MAP" },
    summary.marks.length > 1 && { kind: "MARKS" },
    runs > 0 && { kind: "LEADERBOARD" },
  ];
  const further = offered.filter((panel): panel is PanelSettings => Boolean(panel));
  const panels: PanelSettings[] = [
    { kind: "SUMMARY" },
    { kind: "OBSERVED" },
    { kind: "ALARMS" },
    ...further.map((panel, index) => ({ ...panel, width: WIDTHS[further.length][index] })),
  ];
  return panels.map((panel) => ({ ...panel, datasetId }));
}
