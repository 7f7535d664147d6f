import type { ResultOf, VariablesOf } from "gql.tada";
import type * as datasets from "./dataset-operations";
import type * as jobs from "./job-operations";
import type * as runs from "./run-operations";

export type Project = NonNullable<ResultOf<typeof datasets.CreateProject>["createProject"]["project"]>;
export type Dataset = ResultOf<typeof datasets.DatasetFields>;
export type Import = ResultOf<typeof datasets.ImportUpdated>["work"];
export type Run = ResultOf<typeof runs.RunFields>;
export type Job = ResultOf<typeof jobs.JobFields>;
export type Leaderboard = ResultOf<typeof runs.ReadLeaderboard>["leaderboard"];
export type Predictions = ResultOf<typeof runs.Predict>["run"]["predict"];
export type Forecast = NonNullable<ResultOf<typeof jobs.ReadForecast>["job"]["forecast"]> & Outcome;
export type ChangePoints = NonNullable<ResultOf<typeof jobs.ReadChangePoints>["job"]["changePointSearch"]> & Outcome;
export type EventInput = VariablesOf<typeof datasets.AppendEvents>["events"][number];
export type ReadOptions = NonNullable<VariablesOf<typeof datasets.ImportDataset>["options"]>;

/** A `File`, or a name with content. The name's ending hints at the format. */
export type DataFile = File | { name: string; content: Blob | Uint8Array | string };

export interface Appended {
  addedEvents: number;
  skippedEvents: number;
  /** Those that replaced an event with the same id. */
  revisedEvents: number;
  warnings: string[];
  /** The new version, or the newest one if nothing changed. */
  version: NonNullable<Import["version"]>;
}

export interface AppendRequest {
  /** Keep events that look like known ones, as true ties. */
  allNew?: boolean;
  /** Accept events that lie far outside the data, which are otherwise refused. */
  allowDistant?: boolean;
  /** Appends with one key add their events once. By default the key covers only this call's own retries. */
  idempotencyKey?: string;
}

export interface Corrected extends Pick<Appended, "version" | "warnings"> {
  removedEvents: number;
}

export interface WaitOptions<Work> {
  onUpdate?(work: Work): void;
  /** Stops the waiting, and not the work. */
  signal?: AbortSignal;
}

/** What a question is asked of. With both a run and a dataset, the run's model goes on from the dataset's events. */
export interface Subject {
  /** Several, for a question that takes several models. */
  runId?: string | string[];
  datasetId?: string;
  /** The number of the dataset's version. By default, the newest. */
  version?: number;
  /** Where the job goes, for a dataset that another team shares. */
  projectId?: string;
  seed?: number;
}

export interface Answer<Result> {
  result: Result;
  /** The job that found it, with its files. Null if the server answered at once, and for a fit, which is a run. */
  job: Job | null;
}

interface Outcome {
  jobId: string;
  warnings: string[];
}
