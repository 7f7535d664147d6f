import type { ScoresLook } from "@aftershock/questions/evaluate/scores-table";
import { type ReactNode, useState } from "react";
import { Segments } from "../ui/segments";

/** How a page shows a table of scores, and the switch between the main metrics and all. */
export function useScoresLook(): { look: ScoresLook; metricsSwitch: ReactNode } {
  const [shown, setShown] = useState("main");
  return {
    look: { mainOnly: shown === "main", explained: true },
    metricsSwitch: (
      <Segments label="Metrics shown" value={shown} onChange={setShown} choices={{ main: "Main", all: "All" }} />
    ),
  };
}
