import type { Dataset } from "./dataset-query";

export interface DatasetTab {
  /** The page's file is pages/datasets/[id]/PATH.tsx. */
  path: string;
  label: string;
  /** Whether the tab is offered for this dataset. By default it is. */
  isOffered?: (dataset: Dataset) => boolean;
}

const FEWEST_CASES = 5;

/** The tabs of a dataset, after its overview. */
export const DATASET_TABS: DatasetTab[] = [
  { path: "forecast", label: "Forecast" },
  { path: "cases", label: "Cases", isOffered: ({ version }) => version.sequenceCount >= FEWEST_CASES },
  { path: "events", label: "Events" },
  { path: "covariates", label: "Covariates" },
  { path: "map", label: "Map", isOffered: ({ version: { space } }) => space !== null && space.kind !== "places" },
  { path: "leaderboard", label: "Leaderboard" },
  { path: "study", label: "Studies" },
  { path: "change-points", label: "Change points" },
  { path: "monitors", label: "Monitors" },
  { path: "reports", label: "Reports" },
  { path: "versions", label: "Versions" },
];
