import { InputError } from "@aftershock/base";
import { type Client, graphql } from "@aftershock/client";
import type { Command } from "commander";
import { wholeNumber } from "../arguments";
import { parseInterval } from "../automation/flag-values";
import { type OutputFlags, printResult, withOutput } from "../output";
import { remote } from "../remote/connect";
import { withLabels } from "../remote/lifecycle";
import { type ListFlags, printList, withLimit } from "../remote/listing";
import { addPanelCommands } from "./panels";
import { showDashboard } from "./show-dashboard";

const Dashboards = graphql(`query Dashboards($projectId: ID, $first: Int, $after: String) {
  dashboards(projectId: $projectId, first: $first, after: $after) {
    nodes { id name description project { id name } panels { id kind title } }
    pageInfo { hasNextPage endCursor }
  }
}`);
const DatasetProject = graphql(`query DatasetProject($id: ID!) { dataset(id: $id) { project { id } } }`);
const Create = graphql(`mutation CreateDashboard(
  $projectId: ID!, $datasetId: ID, $name: String, $description: String, $staleAfterSeconds: Int
) {
  createDashboard(projectId: $projectId, datasetId: $datasetId, name: $name, description: $description, staleAfterSeconds: $staleAfterSeconds) {
    dashboard { id name panels { id kind title } }
    error { code message }
  }
}`);
const Update =
  graphql(`mutation UpdateDashboard($id: ID!, $name: String, $description: String, $staleAfterSeconds: Int) {
  updateDashboard(id: $id, name: $name, description: $description, staleAfterSeconds: $staleAfterSeconds) { error { code message } }
}`);
const Delete = graphql(`mutation DeleteDashboard($id: ID!) { deleteDashboard(id: $id) { error { code message } } }`);

interface SettingFlags extends OutputFlags {
  name?: string;
  description?: string;
  staleAfter?: number;
}

function withSettings(command: Command): Command {
  return withLabels(command, { tags: false }).option(
    "--stale-after <interval>",
    "how long with no event makes data old, such as 15m; 0s goes by the dataset's own pauses",
    parseInterval,
  );
}

function settingsOf({ name, description, staleAfter: staleAfterSeconds }: SettingFlags) {
  return { name, description, staleAfterSeconds };
}

export function register(program: Command): void {
  const group = program.command("dashboards").description("keep panels that stay current as events arrive");

  const create = group
    .command("create")
    .description("create a dashboard, empty or filled for a dataset")
    .option("--dataset <id>", "give it the panels that suit this dataset")
    .option("--project <id>", "its project (default: the dataset's)");
  withOutput(withSettings(create), "dashboards create --dataset ID").action(remote(createDashboard));

  const list = group
    .command("list")
    .description("list dashboards, the newest first")
    .option("--project <id>", "only this project's");
  withOutput(withLimit(list), "dashboards list").action(
    remote((client, flags: ListFlags & { project?: string }) =>
      printList(client, { name: "dashboards", query: Dashboards, variables: { projectId: flags.project } }, flags, {
        Id: ({ id }) => id,
        Name: ({ name }) => name,
        Project: ({ project }) => project.name,
        Panels: ({ panels }) => panels.length,
      }),
    ),
  );

  const show = group
    .command("show")
    .description("bring a dashboard up to date, and print its panels")
    .argument("<id>")
    .option("--wait <seconds>", "how long to wait for panels that are being refreshed", wholeNumber(0, 3600), 60);
  withOutput(show, "dashboards show ID").action(remote(showDashboard));

  const update = group.command("update").description("change a dashboard's settings").argument("<id>");
  withOutput(withSettings(update), "dashboards update ID --stale-after 15m").action(
    remote(async (client, id: string, flags: SettingFlags) => {
      await client.mutate(Update, { id, ...settingsOf(flags) });
      printResult(flags, { id }, () => "The dashboard is updated.");
    }),
  );

  const remove = group.command("delete").description("delete a dashboard; what it shows stays").argument("<id>");
  withOutput(remove, "dashboards delete ID").action(
    remote(async (client, id: string, flags: OutputFlags) => {
      await client.mutate(Delete, { id });
      printResult(flags, { id }, () => "The dashboard is deleted.");
    }),
  );
  addPanelCommands(group);
}

async function createDashboard(client: Client, flags: SettingFlags & { dataset?: string; project?: string }) {
  const { dataset: datasetId } = flags;
  const projectId =
    flags.project ?? (datasetId && (await client.query(DatasetProject, { id: datasetId })).dataset.project?.id);
  if (!projectId) throw new InputError("Say where it is to lie, with --project or a --dataset of your own team.");
  const { dashboard } = await client.mutate(Create, { projectId, datasetId, ...settingsOf(flags) });
  const url = `${client.url}/dashboards/${dashboard.id}`;
  printResult(flags, { ...dashboard, url }, () => `The dashboard is at ${url}`);
}
