import type { DataSplits, EventLog } from "@aftershock/events";
import type { FitSummary, FittedModel } from "@aftershock/inference";
import type { z } from "zod";

/** What a step of a job may ask for. It runs in a process of its own, which is killed if the job is cancelled. */
export interface JobContext<Input> {
  input: Input;
  /** A part's random numbers must come from this and the part alone, never from which worker has it. */
  seed: number;
  /** Every event of the job's dataset version. */
  events(): Promise<EventLog>;
  /** The same events, split as the job's run split them, or else as a run would by default. */
  splits(): Promise<DataSplits>;
  /** The model of the job's run. It is disposed of when the step ends. */
  model(): Promise<FittedModel>;
  /** What the fit of that model found. */
  fitSummary(): Promise<FitSummary>;
  /** How far this step has come. It is cheap to call often. */
  onProgress(done: number, total: number, stage?: string): void;
  warn(message: string): void;
}

export interface JobFileContent {
  name: string;
  contentType: string;
  bytes: Uint8Array;
}

export interface JobOutcome<Result> {
  /** Plain JSON, small enough to send to a browser. */
  result: Result;
  files?: JobFileContent[];
}

/**
 * A kind of job, described once. Parts and their outputs cross processes by structured cloning, so they may hold typed
 * arrays but no functions. An `InputError` from any step fails the job with its message.
 */
export interface JobKind<Schema extends z.ZodObject = z.ZodObject, Part = unknown, Output = unknown, Result = unknown> {
  name: string;
  /** Strict and bounded. What it returns is stored as JSON. */
  input: Schema;
  /** Whether a schedule must hand it the current model. A job that has a run waits for that run to end. */
  needsModel: boolean;
  /** Throws an `InputError` for an input that the schema lets through but that no data could satisfy. */
  check?(input: z.output<Schema>): void;
  /** Cuts the work into parts, in a way that depends on the input and the data alone. */
  plan(context: JobContext<z.output<Schema>>): Part[] | Promise<Part[]>;
  runPart(part: Part, context: JobContext<z.output<Schema>>): Promise<Output>;
  /** `outputs` are in the order of the plan. */
  merge(outputs: Output[], context: JobContext<z.output<Schema>>): JobOutcome<Result> | Promise<JobOutcome<Result>>;
  /** For a job that a schedule refreshes: what the team's activity should say is new since the last time, if anything. */
  news?(result: Result, previous: Result | undefined): string | undefined;
}

/** Infers the types that pass from one step to the next. */
export function defineJob<Schema extends z.ZodObject, Part, Output, Result>(
  kind: JobKind<Schema, Part, Output, Result>,
): JobKind<Schema, Part, Output, Result> {
  return kind;
}
