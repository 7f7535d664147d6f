import { InputError } from "@aftershock/base";
import { type Client, graphql, JobFields } from "@aftershock/client";
import { type Command, Option } from "commander";
import { formatTable, type OutputFlags, printResult, withOutput } from "../output";
import { remote } from "./connect";
import { type SaveFlags, save } from "./files";
import { type ListFlags, printList, STATUSES, type Status, shortTime, withLimit } from "./listing";
import { tolerateEnding, withProgress } from "./waiting";

const ReadJob = graphql(
  "query Job($id: ID!, $whole: Boolean!) { job(id: $id) { ...JobFields result @include(if: $whole) } }",
  [JobFields],
);
const CancelJob = graphql("mutation CancelJob($id: ID!) { cancelJob(id: $id) { error { code message } } }");
const Jobs = graphql(`query Jobs($projectId: ID, $kind: String, $statuses: [Status!], $first: Int, $after: String) {
  jobs(projectId: $projectId, kind: $kind, statuses: $statuses, first: $first, after: $after) {
    nodes { id kind status progress createdAt }
    pageInfo { hasNextPage endCursor }
  }
}`);

export function registerJobs(program: Command): void {
  const jobs = program
    .command("jobs")
    .description("follow forecasts, searches and other jobs, and fetch their results");
  const add = (name: string, description: string, flags = ""): Command =>
    withOutput(jobs.command(name).description(description).argument("<id>"), `jobs ${name} ID${flags}`);

  add("show", "show a job's status and, with --json, its result").action(remote(printJob));
  add("wait", "wait for a job's end; the exit code is 1 unless it succeeds").action(
    remote((client, id: string, flags: OutputFlags) => printJob(client, id, { ...flags, wait: true })),
  );
  add("cancel", "stop a job").action(
    remote(async (client, id: string, flags: OutputFlags) => {
      await client.mutate(CancelJob, { id });
      await printJob(client, id, flags);
    }),
  );
  add("download", "write a job's result, or a file that it made", " --file forecast.csv --out forecast.csv")
    .option("--file <name>", "one of the files that `jobs show` lists", "result.json")
    .option("-o, --out <file>", "the file to write (default: standard output)")
    .action(
      remote(async (client, id: string, flags: SaveFlags & { file: string }) => {
        const { status, resultUrl, files } = (await client.query(ReadJob, { id, whole: false })).job;
        if (!resultUrl) throw new InputError(`The job is ${status}, and has a result only once it has succeeded.`);
        const all = [{ name: "result.json", url: resultUrl }, ...files];
        const file = all.find(({ name }) => name === flags.file);
        if (!file) throw new InputError(`The job has no such file. It has ${all.map(({ name }) => name).join(", ")}.`);
        await save(client, file.url, flags);
      }),
    );

  const list = jobs
    .command("list")
    .description("list jobs, the newest first")
    .option("--project <id>", "only this project's")
    .option("--kind <kind>", "only those of this kind, such as forecast")
    .addOption(new Option("--status <status...>", "only those in one of these states").choices(STATUSES));
  withOutput(withLimit(list), "jobs list --project ID").action(
    remote((client, flags: ListFlags & { project?: string; kind?: string; status?: Status[] }) => {
      const variables = { projectId: flags.project, kind: flags.kind, statuses: flags.status };
      return printList(client, { name: "jobs", query: Jobs, variables }, flags, {
        Id: (job) => job.id,
        Kind: (job) => job.kind,
        Status: (job) => job.status,
        Started: (job) => shortTime(job.createdAt),
      });
    }),
  );
}

/** Prints a job as it stands or, with `wait`, as it ends. */
export async function printJob(client: Client, id: string, flags: OutputFlags & { wait?: boolean }): Promise<void> {
  if (flags.wait) await withProgress("Working", (wait) => client.waitForJob(id, wait)).catch(tolerateEnding);
  const { job } = await client.query(ReadJob, { id, whole: Boolean(flags.json) });
  printResult(flags, job, ({ kind, status, error, waitingFor, stage, warnings, resultUrl, files }) =>
    formatTable(
      [],
      [
        ["Job", id],
        ["Kind", kind],
        ["Status", [status, error ?? waitingFor ?? stage].filter(Boolean).join(": ")],
        ...warnings.map((warning) => ["Warning", warning]),
        ...(resultUrl ? [["Files", ["result.json", ...files.map(({ name }) => name)].join(", ")]] : []),
      ],
    ),
  );
}
