import { InputError } from "@aftershock/base";
import { type Client, type Corrected, graphql } from "@aftershock/client";
import type { Command } from "commander";
import { type OutputFlags, withOutput } from "../output";
import { remote } from "./connect";
import { asOneFile, openData } from "./files";
import { type ListFlags, printList, shortTime, withLimit } from "./listing";
import { printVersion } from "./print-version";

const Tables = graphql(`query CovariateTables($projectId: ID!, $first: Int, $after: String) {
  covariateTables(projectId: $projectId, first: $first, after: $after) {
    nodes { id name rowCount start end createdAt columns { name kind } }
    pageInfo { hasNextPage endCursor }
  }
}`);

export function addCovariates(datasets: Command): void {
  const set = datasets
    .command("set-covariates")
    .description("make a new version whose runs, forecasts and schedules read a table of covariates")
    .argument("<id>")
    .argument("[file]", 'a time column, then values that hold until the next row; "none" takes the table away')
    .option("--table <id>", "a table that the project has, in place of a file");
  withOutput(set, "datasets set-covariates ID weather.csv", "datasets set-covariates ID --table ID").action(
    remote(async (client, id: string, path: string | undefined, flags: OutputFlags & { table?: string }) => {
      if ((path === undefined) === (flags.table === undefined)) {
        throw new InputError('Give a file, "none" or --table, and only one of them.');
      }
      const changed =
        path !== undefined && path !== "none"
          ? await sendCovariates(client, id, path)
          : await client.setCovariates(id, flags.table === undefined ? null : { tableId: flags.table });
      printVersion(id, { version: changed.version, warnings: changed.warnings }, flags, "");
    }),
  );

  const list = datasets
    .command("covariates")
    .description("list a project's tables of covariates, the newest first")
    .requiredOption("--project <id>", "the project");
  withOutput(withLimit(list), "datasets covariates --project ID").action(
    remote((client, flags: ListFlags & { project: string }) =>
      printList(client, { name: "tables", query: Tables, variables: { projectId: flags.project } }, flags, {
        Id: (table) => table.id,
        Name: (table) => table.name,
        Covariates: (table) => table.columns.map(({ name }) => name).join(", "),
        From: (table) => table.start,
        To: (table) => table.end,
        Uploaded: (table) => shortTime(table.createdAt),
      }),
    ),
  );
}

export async function sendCovariates(client: Client, datasetId: string, path: string): Promise<Corrected> {
  return client.setCovariates(datasetId, { file: await asOneFile(await openData(path)) });
}
