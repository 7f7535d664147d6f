import type { DataSplits, EventData } from "@aftershock/events";
import type { FitJobRequest, FitSummary } from "@aftershock/inference";
import type { EpochReport } from "@aftershock/process";
import type { Answer } from "@aftershock/questions";

/** A job process has no database connection: all that it reads and reports goes through these calls to its worker. */
export interface Host {
  data(): Promise<EventData>;
  splits(): Promise<DataSplits>;
  /** The same parts, or none for work that was given neither a split nor a holdout. */
  ownSplits(): Promise<DataSplits | undefined>;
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
  request: FitJobRequest;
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

/** If a plan has one part, the planning step also runs and merges it, and returns the outcome. */
export type JobStepResult = { warnings: string[] } & ({ output: unknown } | { outcome: Answer<unknown> });

export interface Tasks {
  fit: { task: FitTask; result: { summary: FitSummary; modelFile: Uint8Array } };
  jobStep: { task: JobStepTask; result: JobStepResult };
}

export type TaskMessage = { [Type in keyof Tasks]: { type: Type; task: Tasks[Type]["task"] } }[keyof Tasks];

/** The errors of a job process that are no fault of the program. */
export type ExpectedError = "handOver" | "badInput";

/** The task itself is at fault, and would fail the same way again. The message is for its owner. */
export class TaskFailure extends Error {
  constructor(
    message: string,
    /** For the log, where the cause was not bad input. */
    readonly trace?: string,
  ) {
    super(message);
  }
}

/** The worker is stopping, and leaves the work to another. */
export class HandOver extends Error {
  override readonly name: string = "HandOver";
  override readonly message: string = "The worker is stopping, and hands this work on.";
}
