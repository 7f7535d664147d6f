import type { ReactNode } from "react";
import { Comments } from "../collaboration/comments";
import { RunFrame } from "./run-frame";

export function OverviewPage(): ReactNode {
  return <RunFrame unfinished>{(run) => <Comments on={{ runId: run.id }} canAdd={run.viewerCanEdit} />}</RunFrame>;
}
