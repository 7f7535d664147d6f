import type { TemporalSettings } from "./temporal/settings";

export { type Cluster, joinCluster } from "./cluster";
export { type TemporalSettings, temporalFromEnvironment } from "./temporal/settings";
export { type RunningWorker, startWorker, type WorkerOptions } from "./worker";

/** Writes dist/workflows.bundle.js, which a release runs its workflows from. */
export async function buildWorkflowBundle(): Promise<void> {
  await (await import("./temporal/workflow-bundle")).writeWorkflowBundle();
}

/** Throws, saying why, unless the Temporal server and its namespace answer. */
export async function checkTemporal(settings: TemporalSettings): Promise<void> {
  await (await (await import("./temporal/driver")).openConnection(settings)).close();
}
