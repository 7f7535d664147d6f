import type { DataSplits, EventLog } from "@aftershock/events";
import type { FitRequest, FitSummary } from "@aftershock/inference";
import type { EpochReport } from "@aftershock/process";
import type { Answer } from "@aftershock/questions";

/** A job process has no database connection: all that it reads and reports goes through these calls to its worker. */
export interface Host {
  events(): Promise<EventLog>;
  splits(): Promise<DataSplits>;
  /** The file of the model that a job uses, or that a fit starts from. */
  modelFile(): Promise<Uint8Array>;
  fitSummary(): Promise<FitSummary>;
  saveEpochs(batch: EpochBatch): Promise<void>;
  saveProgress(fraction: number, stage?: string): Promise<void>;
}

export interface EpochBatch {
  reports: EpochReport[];
  warnings: string[];
  /** As of the last of the reports. */
  checkpoint?: Uint8Array;
}

export interface FitTask {
  request: FitRequest;
  resume?: Uint8Array;
  warmStart: boolean;
}

export interface JobStepTask {
  kind: string;
  input: Record<string, unknown>;
  seed: number;
  /** 1 if the job has a run, and otherwise 0. */
  models: number;
  /** Names the events, so that a process that has read them for an earlier step need not ask again. */
  eventsKey: string;
  step: { name: "plan" } | { name: "part"; part: unknown } | { name: "merge"; outputs: unknown[] };
}

/** A plan of one part is carried through at once, and so gives the outcome. */
export type JobStepResult = { warnings: string[] } & ({ output: unknown } | { outcome: Answer<unknown> });

export interface Tasks {
  fit: { task: FitTask; result: { summary: FitSummary; modelFile: Uint8Array } };
  jobStep: { task: JobStepTask; result: JobStepResult };
}

export type ToProcess =
  | { type: "fit"; task: FitTask }
  | { type: "jobStep"; task: JobStepTask }
  | { type: "answer"; id: number; value: unknown }
  /** Checkpoint at the end of this epoch, and stop. */
  | { type: "handOver" };

export type FromProcess =
  | { type: "call"; id: number; method: keyof Host; args: unknown[] }
  | { type: "finished"; result: unknown }
  | { type: "failed"; message: string; stack?: string }
  | { type: "handedOver" };

/** The worker is stopping, and leaves the work to another. */
export class HandOver extends Error {
  override readonly name: string = "HandOver";
  override readonly message: string = "The worker is stopping, and hands this work on.";
}
