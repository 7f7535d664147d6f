import type { FitRequest } from "@aftershock/inference";
import { parseInput, type QuestionRun } from "@aftershock/questions";
import { asJson, type Database, FieldError, reserveWork } from "@aftershock/store";
import type { ArgBuilder, InputFieldMap, InputShapeFromFields } from "@pothos/core";
import { loadVersion } from "../datasets/dataset-version";
import type { Types } from "../graphql/builder";
import type { Context } from "../graphql/context";
import { ApiError } from "../graphql/errors";
import { defineMutation } from "../graphql/mutation";
import { acceptRun } from "../runs/accept-run";
import { type JobRow, JobType, WITHOUT_RESULT } from "./job";

export interface NewJob {
  projectId: string;
  datasetVersionId?: string;
  runId?: string;
  /** It is checked against the kind's schema. Null members count as left out. */
  input: object;
  kind: QuestionRun;
}

type AcceptedJob = Omit<NewJob, "kind"> & { id?: string; seed: number; createdById: string };

interface JobMutation<Args extends InputFieldMap> {
  description: string;
  /** `seed` and `idempotencyKey` are added. */
  args: (arg: ArgBuilder<Types>) => Args;
  /** Says what the job works on. Ids that come from the arguments have been checked already. */
  accept: (args: InputShapeFromFields<Args>, context: Context) => NewJob | Promise<NewJob>;
}

/** Adds a mutation that starts a job of one kind, within the team's limit and safe to repeat. */
export function defineJobMutation<Args extends InputFieldMap>(
  name: string,
  { description, args, accept }: JobMutation<Args>,
): void {
  defineMutation(name, {
    description,
    args: (arg): InputFieldMap => ({
      ...args(arg),
      seed: arg.int({ description: "For its random numbers. By default 0." }),
    }),
    returns: { job: { type: JobType, description: "The job, queued." } },
    replay: replayJob,
    resolve: async ({ seed, ...rest }, context, id) => {
      const { kind, ...request } = await accept(rest as InputShapeFromFields<Args>, context);
      const accepted = { ...request, id, seed: Number(seed ?? 0), createdById: context.principal.userId };
      const fitRequest = request.runId ? undefined : kind.fitRequest?.(parseInput(kind, request.input));
      const job = fitRequest
        ? await createJobWithRun(context, kind, accepted, fitRequest)
        : await context.write(async (db, record) => {
            const created = await createJob(db, kind, accepted);
            await record("job.started", { ...created, name: kind.name });
            return created;
          });
      context.services.engine.start({ kind: "job", id: job.id });
      return { job };
    },
  });
}

/** Starts a run, and accepts a job that waits for it. In one transaction, so that a refused job leaves no run behind. */
async function createJobWithRun(
  context: Context,
  kind: QuestionRun,
  job: AcceptedJob,
  fit: FitRequest,
): Promise<JobRow> {
  const { projectId, seed, datasetVersionId = "" } = job;
  let id = "";
  await acceptRun(
    context,
    await loadVersion(context, datasetVersionId),
    { ...fit, seed, projectId },
    async (db, run) => {
      ({ id } = await createJob(db, kind, { ...job, runId: run.id }));
    },
  );
  return context.db.job.findUniqueOrThrow({ where: { id }, omit: WITHOUT_RESULT });
}

/** For the `replay` of the mutations that start a job. */
export async function replayJob(id: string, { db }: Context): Promise<{ job: JobRow } | null> {
  const job = await db.job.findUnique({ where: { id }, omit: WITHOUT_RESULT });
  return job && { job };
}

/** Accepts a job. Call it in a transaction, and tell the engine once that has committed. */
export async function createJob(db: Database, kind: QuestionRun, { input, ...job }: AcceptedJob): Promise<JobRow> {
  if (job.seed < 0) throw new FieldError("seed", "The seed must not be negative.");
  const data = { ...job, kind: kind.name, input: asJson(parseInput(kind, input)) };
  await reserveWork(db, job.projectId);
  return db.job.create({ data, omit: WITHOUT_RESULT });
}

/** A run that has a model, or may yet have one. */
export async function runWithModel(
  { db }: Context,
  id: string,
): Promise<{ projectId: string; datasetVersionId: string }> {
  const run = await db.run.findUniqueOrThrow({ where: { id }, omit: { report: true } });
  if (run.status === "FAILED" || run.status === "CANCELLED") {
    throw new ApiError("CONFLICT", "The run has no model, since it did not succeed. Use another.", "runId");
  }
  return run;
}

/** What a job on a run's model works on: the run's project, and the run's own events unless others are named. */
export async function onRun(
  context: Context,
  runId: string,
  datasetVersionId: string | null | undefined,
): Promise<Required<Omit<NewJob, "input" | "kind">>> {
  const run = await runWithModel(context, runId);
  if (!datasetVersionId) await context.require("datasetVersion:read", run.datasetVersionId, "datasetVersionId");
  return { projectId: run.projectId, runId, datasetVersionId: datasetVersionId ?? run.datasetVersionId };
}
