import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Session } from "@aftershock/cli/testing";
import { buildSchema, type GraphQLObjectType, getNamedType, isObjectType, isRequiredArgument } from "graphql";
import type { Pool } from "pg";
import { expectationOf } from "../testing/expectation";
import { digestOf, readDigests, readOutcome, type StoredJob } from "../testing/stored-jobs";

const HELD = new Set(["status", "kind", "contentType", "header", "from", "to", "samples", "method"]);

/** A title, a mutation, its arguments, and the field of `Job` that has the typed result. */
type JobRequest = [string, string, object, string?];

/** Runs a job of every kind, and leaves unfinished copies of each in the database. Stop the worker before `copy`. */
export async function runJobs(
  session: Session,
  pool: Pool,
  folders: { release: string; files: string },
): Promise<{ jobs: StoredJob[]; copy(): Promise<void> }> {
  const schema = buildSchema(readFileSync(join(folders.release, "schema.graphql"), "utf8"));
  const jobFields = (schema.getType("Job") as GraphQLObjectType).getFields();
  // A job's steps are deleted when it ends, and the copies need them.
  await pool.query('CREATE RULE keep_steps AS ON DELETE TO "JobStep" DO INSTEAD NOTHING');

  const jobs: StoredJob[] = [];
  for (const [title, mutation, args, field] of await requests(session, folders.files)) {
    const id = await session.mutate(mutation, args, "job");
    const selection = field ? `typed: ${field} ${everyField(getNamedType(jobFields[field].type))}` : "";
    const { error, files } = await session.ended<{ files: { url: string }[] }>("job", id, "files { url }");
    if (error) throw new Error(`${title}: ${error}`);
    const downloads: Record<string, string> = {};
    for (const { url } of files) downloads[new URL(url).pathname] = digestOf(await session.download(url));
    jobs.push({
      id,
      title,
      selection,
      digests: await readDigests(session, id, selection),
      downloads,
      outcome: expectationOf(await readOutcome(session, id, selection), HELD),
      copies: { queued: randomUUID(), begun: randomUUID() },
    });
  }
  return { jobs, copy: () => copyUnfinished(pool, jobs) };
}

async function requests(session: Session, folder: string): Promise<JobRequest[]> {
  const projectId = await session.mutate("createProject", { name: "Jobs" }, "project");
  const visits = await session.addDataset(projectId, readFileSync(join(folder, "visits.csv")));
  const quakes = await session.addDataset(projectId, readFileSync(join(folder, "quakes.csv")));
  const hawkes = await session.mutate("startRun", { datasetId: visits, model: "hawkes" }, "run");
  const kde = await session.mutate("startRun", { datasetId: quakes, model: "kde", options: { window: 16 } }, "run");
  for (const id of [hawkes, kde]) await session.ended("run", id);
  const at = "2021-02-01T00:00:00Z";
  const draws = { samples: 20, maxEvents: 1000, seed: 2 };
  const forecast = { runId: hawkes, horizon: 2, sequences: ["north", "west"], elapsed: 0.5, levels: [0.1, 0.9] };
  const scoring = { runId: hawkes, part: "TEST", rareThreshold: 0.4, waitCut: 1, skipUnknownMarks: true };
  const map = { runId: kde, at, horizon: 3, cellSize: 50, bounds: [139, 35, 140, 36] };
  const process = { projectId, process: "hawkes", parameters: { decay: 2 }, horizon: 10 };
  const search = { datasetId: visits, method: "poisson", count: 1, minEvents: 10, sequences: "SEPARATE" };
  return [
    ["forecast of sequences", "startForecast", { ...forecast, ...draws, paths: 1 }, "forecast"],
    ["forecast from a date", "startForecast", { runId: kde, horizon: 3, at, ...draws }, "forecast"],
    ["evaluation", "startEvaluation", scoring, "evaluation"],
    ["simulation of a run", "startSimulation", { runId: hawkes, events: 5, sequences: 2 }, "simulation"],
    ["simulation of a process", "startProcessSimulation", process, "simulation"],
    ["sampling", "startSampling", { ...map, ...draws }, "spatialSamples"],
    ["change-point search", "startChangePointSearch", search, "changePointSearch"],
    ["analysis", "startAnalysis", { datasetId: quakes, model: "poisson", horizon: 7 }],
  ];
}

function everyField(type: unknown): string {
  if (!isObjectType(type)) return "";
  const fields = Object.values(type.getFields()).filter(({ args }) => !args.some(isRequiredArgument));
  return `{ ${fields.map((field) => `${field.name} ${everyField(getNamedType(field.type))}`.trim()).join(" ")} }`;
}

async function copyUnfinished(pool: Pool, jobs: StoredJob[]): Promise<void> {
  const columns = '"projectId", "createdById", kind, input, seed, "datasetVersionId", holdout, "runId"';
  const copyJob = `INSERT INTO "Job" (id, status, ${columns}) SELECT $2, $3, ${columns} FROM "Job" WHERE id = $1`;
  const copySteps = `INSERT INTO "JobStep" ("jobId", name, output)
    SELECT $2, name, CASE WHEN name IN ('plan', '0') THEN output END FROM "JobStep" WHERE "jobId" = $1`;
  await pool.query('DROP RULE keep_steps ON "JobStep"');
  for (const { id, copies } of jobs) {
    await pool.query(copyJob, [id, copies.queued, "QUEUED"]);
    await pool.query(copyJob, [id, copies.begun, "RUNNING"]);
    await pool.query(copySteps, [id, copies.begun]);
    await pool.query('DELETE FROM "JobStep" WHERE "jobId" = $1', [id]);
  }
}
