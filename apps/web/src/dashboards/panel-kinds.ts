import type { Panel } from "./use-dashboard";

interface KindLook {
  label: string;
  hint: string;
  /** The page that tells more, below /datasets/ID. */
  path: string;
}

export const PANEL_KINDS: Record<Panel["kind"], KindLook> = {
  OBSERVED: {
    label: "Observed against forecast",
    hint: "Counts as they come in, against a forecast that was made before them.",
    path: "/forecast",
  },
  SUMMARY: { label: "At a glance", hint: "How many events there are, and how many came lately.", path: "" },
  ALARMS: { label: "Alarms", hint: "The latest alarms of the dataset's monitors.", path: "/monitors" },
  MAP: { label: "Map", hint: "Where the recent events lie.", path: "/map" },
  MARKS: { label: "Mix of marks", hint: "Each mark's share of the recent events, and of those before.", path: "" },
  LEADERBOARD: { label: "Leaderboard", hint: "The best of the project's runs on the dataset.", path: "/leaderboard" },
  RECORD: { label: "Forecast record", hint: "A schedule's past forecasts against what came.", path: "" },
  QUESTION: { label: "Any question", hint: "Its views, worked out again as the dataset grows.", path: "" },
};

export const PANEL_WIDTHS: Record<Panel["width"], { label: string; span: string }> = {
  THIRD: { label: "A third", span: "@2xl:col-span-3 @4xl:col-span-2" },
  HALF: { label: "Half", span: "@2xl:col-span-3" },
  TWO_THIRDS: { label: "Two thirds", span: "@4xl:col-span-4" },
  FULL: { label: "Full width", span: "" },
};

export function pageOfPanel({ kind, dataset, scheduleId, question }: Panel): string | undefined {
  if (scheduleId) return `/schedules/${scheduleId}`;
  const path = question === "forecast" ? "/forecast" : PANEL_KINDS[kind].path;
  return dataset ? `/datasets/${dataset.id}${path}` : undefined;
}
