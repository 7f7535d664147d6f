export type WorkKind = "run" | "job" | "sweep" | "firing";

/** A run, job, sweep or firing: a database row that has a workflow. */
export interface Work<Kind extends WorkKind = WorkKind> {
  kind: Kind;
  id: string;
}

export type EngineKind = "temporal" | "embedded";

/**
 * What the API needs of a workflow engine. Rows are the truth: write the row first, then tell the engine. None of
 * these calls waits or fails, because the reconciler makes up for any that is lost.
 */
export interface Engine {
  readonly kind: EngineKind;
  /** Starts the workflow of an accepted row. Starting it twice does no harm. */
  start(work: Work): void;
  /** Ends the workflow of a row that is already cancelled. */
  cancel(work: Work): void;
  /** Brings the engine's timers in line with the schedules table, after any change to it. */
  syncSchedules(): void;
}
