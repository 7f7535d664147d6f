import type { QuestionInput, QuestionName, QuestionResult } from "@aftershock/questions/catalogue";
import type { VariablesOf } from "gql.tada";
import { ApiError, WorkError } from "./api-error";
import { Connection, type Document } from "./connection";
import * as datasets from "./dataset-operations";
import * as jobs from "./job-operations";
import * as questions from "./question-operations";
import * as runs from "./run-operations";
import type {
  Answer,
  Appended,
  AppendRequest,
  ChangePoints,
  Corrected,
  DataFile,
  Dataset,
  EventInput,
  Forecast,
  Import,
  Job,
  Leaderboard,
  Predictions,
  Project,
  ReadOptions,
  Run,
  Subject,
  WaitOptions,
} from "./types";

/** An operation's variables, but for those that are passed on their own. */
type Request<Operation, Positional extends string> = Omit<VariablesOf<Operation>, Positional>;

/** The usual tasks, each as one call. Anything else that the API offers is a `query`, `mutate` or `subscribe` away. */
export class Client extends Connection {
  /** In the caller's own team, unless `teamId` names another. */
  async createProject(name: string, request: Request<typeof datasets.CreateProject, "name"> = {}): Promise<Project> {
    return (await this.mutate(datasets.CreateProject, { ...request, name })).project;
  }

  async getDataset(id: string): Promise<Dataset> {
    return (await this.query(datasets.ReadDataset, { id })).dataset;
  }

  /** Uploads one file, several with one header, or those named train, dev and test, and waits until they are a dataset. */
  async uploadDataset(
    projectId: string,
    files: DataFile | DataFile[],
    request: Request<typeof datasets.ImportDataset, "projectId" | "uploadIds"> = {},
    wait?: WaitOptions<Import>,
  ): Promise<Dataset> {
    const uploadIds: string[] = [];
    for (const file of [files].flat()) uploadIds.push(await this.#uploadFile(projectId, file));
    const started = await this.mutate(datasets.ImportDataset, keyed({ ...request, projectId, uploadIds }));
    const { dataset } = await this.#follow("import", datasets.ImportUpdated, started.import.id, wait);
    return this.getDataset(present(dataset).id);
  }

  /** Makes a new version with the file's events that the dataset lacks. By default it is read as the first file was. */
  async appendFile(
    datasetId: string,
    file: DataFile,
    options?: ReadOptions,
    { allNew, allowDistant, idempotencyKey, ...wait }: AppendRequest & WaitOptions<Import> = {},
  ): Promise<Appended> {
    const uploadId = await this.#uploadFor(datasetId, file);
    const started = await this.mutate(
      datasets.AppendUpload,
      keyed({ datasetId, uploadId, options, allNew, allowDistant, idempotencyKey }),
    );
    const ended = await this.#follow("import", datasets.ImportUpdated, started.import.id, wait);
    return {
      addedEvents: ended.addedEvents ?? 0,
      skippedEvents: ended.skippedEvents ?? 0,
      revisedEvents: ended.revisedEvents ?? 0,
      warnings: ended.warnings,
      version: present(ended.version),
    };
  }

  /** Makes a new version with those of the events that the dataset lacks, or holds with other values under their id. */
  appendEvents(datasetId: string, events: EventInput[], request: AppendRequest = {}): Promise<Appended> {
    return this.mutate(datasets.AppendEvents, keyed({ ...request, datasetId, events }));
  }

  /** Adds rows of CSV or records of JSON, read as the dataset's first file was. Pass its `cursor` on with the next. */
  appendLines(
    datasetId: string,
    lines: string[],
    request: AppendRequest & { cursor?: string; options?: ReadOptions } = {},
  ): Promise<Appended & { cursor: string }> {
    return this.mutate(datasets.AppendLines, keyed({ ...request, datasetId, lines }));
  }

  /** Makes a new version without the events from `start` to `end`, both included. */
  removeEvents(datasetId: string, span: Request<typeof datasets.RemoveEvents, "datasetId">): Promise<Corrected> {
    return this.mutate(datasets.RemoveEvents, { ...span, datasetId });
  }

  /** Makes a new version that is the same as the one with this number. */
  revertDataset(datasetId: string, version: number): Promise<Corrected> {
    return this.mutate(datasets.RevertDataset, { datasetId, version });
  }

  /** Makes a new version with another zone, holidays or unobserved spans. */
  setCalendar(
    datasetId: string,
    calendar: Request<typeof datasets.SetDatasetCalendar, "datasetId">,
  ): Promise<Corrected> {
    return this.mutate(datasets.SetDatasetCalendar, { ...calendar, datasetId });
  }

  /** Makes a new version with the covariates of a file, of one of the project's tables, or with none. */
  async setCovariates(datasetId: string, source: { file: DataFile } | { tableId: string } | null): Promise<Corrected> {
    const uploadId = source && "file" in source ? await this.#uploadFor(datasetId, source.file) : undefined;
    const tableId = source && "tableId" in source ? source.tableId : undefined;
    return this.mutate(datasets.SetDatasetCovariates, { datasetId, uploadId, tableId });
  }

  async startRun(datasetId: string, request: Request<typeof runs.StartRun, "datasetId"> = {}): Promise<Run> {
    return (await this.mutate(runs.StartRun, keyed({ ...request, datasetId }))).run;
  }

  async getRun(id: string): Promise<Run> {
    return (await this.query(runs.ReadRun, { id })).run;
  }

  /** Throws a `WorkError` if the run fails or is cancelled. */
  waitForRun(id: string, wait?: WaitOptions<Run>): Promise<Run> {
    return this.#follow("run", runs.RunUpdated, id, wait);
  }

  /** What a run's fit found, as `fit --json` prints it. The run must have succeeded. */
  async getFit(runId: string): Promise<QuestionResult<"fit">> {
    const { report } = (await this.query(runs.ReadReport, { id: runId })).run;
    const { scores: _, ...result } = present(report) as QuestionResult<"fit"> & { scores: unknown };
    return { ...result, runId };
  }

  async cancelRun(id: string): Promise<Run> {
    return (await this.mutate(runs.CancelRun, { id })).run;
  }

  /** Throws a `WorkError` if the job fails or is cancelled. */
  waitForJob(id: string, wait?: WaitOptions<Job>): Promise<Job> {
    return this.#follow("job", jobs.JobUpdated, id, wait);
  }

  /** A page of the dataset's runs that were scored on the same events, the best first. */
  async leaderboard(
    datasetId: string,
    request: Request<typeof runs.ReadLeaderboard, "datasetId"> = {},
  ): Promise<Leaderboard> {
    return (await this.query(runs.ReadLeaderboard, { ...request, datasetId })).leaderboard;
  }

  /** The next event after each sequence of the run's own data, of another version, or of `history`. */
  async predict(runId: string, request: Request<typeof runs.Predict, "runId"> = {}): Promise<Predictions> {
    return (await this.query(runs.Predict, { ...request, runId })).run.predict;
  }

  /**
   * Asks any question of a run's model or of a dataset, and waits for the answer. Its `result` is what the command of
   * that name prints with `--json`.
   */
  async ask<Name extends QuestionName>(
    question: Name,
    { runId, datasetId, version, projectId, seed }: Subject,
    input: QuestionInput<Name>,
    wait?: WaitOptions<Job>,
  ): Promise<Answer<QuestionResult<Name>>> {
    if (question === "fit" && datasetId) {
      const { id } = await this.startRun(datasetId, { ...input, version, projectId, seed });
      await this.waitForRun(id, { signal: wait?.signal });
      return { result: (await this.getFit(id)) as QuestionResult<Name>, job: null };
    }
    const [firstRunId, ...otherRunIds] = [runId ?? []].flat();
    const datasetVersionId =
      datasetId && (await this.query(questions.FindVersion, { datasetId, version })).dataset.version.id;
    const asked = { question, input, seed };
    let started: { job: { id: string } };
    if (firstRunId !== undefined) {
      const variables = { ...asked, runId: firstRunId, datasetVersionId };
      const { answer } = (await this.query(questions.AskRun, { ...variables, otherRunIds })).run;
      if (answer) return { result: answer.result as QuestionResult<Name>, job: null };
      started = await this.mutate(questions.StartRunQuestion, keyed(variables));
    } else if (datasetId && datasetVersionId) {
      const { answer } = (await this.query(questions.AskVersion, { ...asked, datasetVersionId })).datasetVersion;
      if (answer) return { result: answer.result as QuestionResult<Name>, job: null };
      started = await this.mutate(questions.StartDatasetQuestion, keyed({ ...asked, datasetId, version, projectId }));
    } else {
      throw new ApiError("BAD_INPUT", "Name a run or a dataset to ask.");
    }
    const job = await this.waitForJob(started.job.id, wait);
    // A job keeps only part of a very large result, and the whole as a file.
    const whole = job.files.find(({ name }) => name === "whole-result.json");
    const response = await this.download(whole?.url ?? present(job.resultUrl));
    return { result: (await response.json()) as QuestionResult<Name>, job };
  }

  /** Starts a forecast of counts over `horizon`, in the data's time unit, and waits for it. */
  async forecast(
    runId: string,
    request: Request<typeof jobs.StartForecast, "runId">,
    wait?: WaitOptions<Job>,
  ): Promise<Forecast> {
    const { job } = await this.mutate(jobs.StartForecast, keyed({ ...request, runId }));
    const { id, warnings } = await this.waitForJob(job.id, wait);
    return { ...present((await this.query(jobs.ReadForecast, { id })).job.forecast), jobId: id, warnings };
  }

  /** Starts a search for the times at which the process changed, and waits for it. */
  async changePoints(
    datasetId: string,
    request: Request<typeof jobs.StartChangePointSearch, "datasetId"> = {},
    wait?: WaitOptions<Job>,
  ): Promise<ChangePoints> {
    const { job } = await this.mutate(jobs.StartChangePointSearch, keyed({ ...request, datasetId }));
    const { id, warnings } = await this.waitForJob(job.id, wait);
    return { ...present((await this.query(jobs.ReadChangePoints, { id })).job.changePointSearch), jobId: id, warnings };
  }

  async #uploadFor(datasetId: string, file: DataFile): Promise<string> {
    const { project } = await this.getDataset(datasetId);
    if (project) return this.#uploadFile(project.id, file);
    throw new ApiError("NOT_FOUND", "The dataset is another team's, and so is read-only.", "datasetId");
  }

  #uploadFile(projectId: string, file: DataFile): Promise<string> {
    return this.upload(projectId, file.name, "content" in file ? file.content : file);
  }

  async #follow<Work extends WorkError["work"]>(
    kind: "run" | "job" | "import",
    document: Document<{ work: Work }, { id: string }>,
    id: string,
    { onUpdate, signal }: WaitOptions<Work> = {},
  ): Promise<Work> {
    let last: Work | undefined;
    for await ({ work: last } of this.subscribe(document, { id }, { signal })) onUpdate?.(last);
    const work = present(last);
    if (work.status === "SUCCEEDED") return work;
    throw new WorkError(kind, work);
  }
}

/** With a key, a request whose answer was lost can be sent again without starting the work twice. */
function keyed<Variables extends object>(variables: Variables & { idempotencyKey?: string | null }): Variables {
  return { ...variables, idempotencyKey: variables.idempotencyKey ?? crypto.randomUUID() };
}

function present<Value>(value: Value | null | undefined): Value {
  if (value === null || value === undefined) throw new ApiError("NOT_FOUND", "The result no longer exists.");
  return value;
}
