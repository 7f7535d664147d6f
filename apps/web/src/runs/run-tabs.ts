import type { Model } from "../options/registry";

export interface RunTab {
  /** The page's file is pages/runs/[id]/PATH.tsx. */
  path: string;
  label: string;
  /** What the run's model must be able to answer for the tab to be offered. */
  needs?: Model["answers"][number];
  /** Set if the tab is only for a run with ends. */
  needsEnds?: boolean;
}

/** The tabs of a run that has succeeded, after its overview. */
export const RUN_TABS: RunTab[] = [
  { path: "diagnostics", label: "Diagnostics" },
  { path: "predict", label: "Predict", needs: "predict" },
  { path: "forecast", label: "Forecast", needs: "forecast" },
  { path: "cases", label: "Cases", needsEnds: true },
  { path: "map", label: "Map", needs: "space" },
  { path: "denoising", label: "Denoising", needs: "denoise" },
  { path: "explain", label: "Explain", needs: "explain" },
  { path: "evaluate", label: "Evaluate" },
  { path: "simulate", label: "Simulate", needs: "forecast" },
];
