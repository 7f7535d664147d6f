import { randomUUID } from "node:crypto";
import { type Client, graphql } from "@aftershock/client";
import { renderText, type View } from "@aftershock/report";
import type { Command } from "commander";
import { parseNumber } from "../arguments";
import { formatTable, type OutputFlags, printResult, withOutput } from "../output";
import { remote } from "../remote/connect";
import { type ListFlags, printList, shortTime, withLimit } from "../remote/listing";
import { parseInterval } from "./flag-values";

const ReadMonitor = graphql(`query Monitor($id: ID!) {
  monitor(id: $id) {
    id name state message paused falseAlarmsPerYear delaySeconds openAlarmCount checkedAt createdAt notes warnings views
    project { id name } dataset { id name zone }
  }
}`);

const Monitors = graphql(`query Monitors($projectId: ID, $datasetId: ID, $first: Int, $after: String) {
  monitors(projectId: $projectId, datasetId: $datasetId, first: $first, after: $after) {
    nodes { id name state message openAlarmCount checkedAt dataset { id name } }
    pageInfo { hasNextPage endCursor }
  }
}`);

const CreateMonitor = graphql(`mutation CreateMonitor(
  $datasetId: ID!, $projectId: ID, $name: String, $falseAlarmsPerYear: Float, $delaySeconds: Int, $from: EventTime,
  $idempotencyKey: String
) {
  createMonitor(
    datasetId: $datasetId, projectId: $projectId, name: $name, falseAlarmsPerYear: $falseAlarmsPerYear,
    delaySeconds: $delaySeconds, from: $from, idempotencyKey: $idempotencyKey
  ) { monitor { id } error { code message } }
}`);

const UpdateMonitor = graphql(`mutation UpdateMonitor(
  $id: ID!, $name: String, $falseAlarmsPerYear: Float, $delaySeconds: Int, $paused: Boolean
) {
  updateMonitor(
    id: $id, name: $name, falseAlarmsPerYear: $falseAlarmsPerYear, delaySeconds: $delaySeconds, paused: $paused
  ) { error { code message } }
}`);

const DeleteMonitor = graphql(`mutation DeleteMonitor($id: ID!) { deleteMonitor(id: $id) { error { code message } } }`);

interface SettingFlags extends OutputFlags {
  name?: string;
  falseAlarmsPerYear?: number;
  delay?: number;
}

export function registerMonitors(program: Command): void {
  const monitors = program.command("monitors").description("watch datasets for surges, drops and changes of mix");
  const create = monitors
    .command("create")
    .description("watch a dataset as events arrive, and as time passes with none")
    .requiredOption("--dataset <id>", "the dataset to watch")
    .option("--project <id>", "the project that hears of its alarms (default: the dataset's)")
    .option("--from <time>", "also raise the alarms since this time (default: the last event)");
  withOutput(withSettings(create), "monitors create --dataset ID --false-alarms-per-year 4 --delay 5m").action(
    remote(async (client, flags: SettingFlags & { dataset: string; project?: string; from?: string }) => {
      const place = { datasetId: flags.dataset, projectId: flags.project, from: flags.from };
      const variables = { ...settingsOf(flags), ...place, idempotencyKey: randomUUID() };
      await printMonitor(client, (await client.mutate(CreateMonitor, variables)).monitor.id, flags);
    }),
  );

  const add = (name: string, description: string): Command =>
    withOutput(monitors.command(name).description(description).argument("<id>"), `monitors ${name} ID`);
  const update = (paused?: boolean) =>
    remote(async (client, id: string, flags: SettingFlags) => {
      await client.mutate(UpdateMonitor, { ...settingsOf(flags), id, paused });
      await printMonitor(client, id, flags);
    });
  add("show", "show how a monitor stands, and its latest alarms").action(remote(printMonitor));
  withSettings(add("update", "change a monitor; what is left out stays")).action(update());
  add("pause", "stop a monitor from raising alarms").action(update(true));
  add("resume", "let a paused monitor watch again, from now on").action(update(false));
  add("delete", "delete a monitor and its alarms").action(
    remote(async (client, id: string, flags: OutputFlags) => {
      await client.mutate(DeleteMonitor, { id });
      printResult(flags, { id }, () => "The monitor is deleted.");
    }),
  );

  const list = monitors
    .command("list")
    .description("list monitors, the newest first")
    .option("--project <id>", "only this project's")
    .option("--dataset <id>", "only those on this dataset");
  withOutput(withLimit(list), "monitors list").action(
    remote((client, flags: ListFlags & { project?: string; dataset?: string }) => {
      const variables = { projectId: flags.project, datasetId: flags.dataset };
      return printList(client, { name: "monitors", query: Monitors, variables }, flags, {
        Id: (monitor) => monitor.id,
        Name: (monitor) => monitor.name,
        State: (monitor) => monitor.state,
        Unacknowledged: (monitor) => monitor.openAlarmCount,
        Checked: (monitor) => shortTime(monitor.checkedAt),
      });
    }),
  );
}

function withSettings(command: Command): Command {
  return command
    .option("--name <name>", "its name (default: the dataset's)")
    .option("--false-alarms-per-year <number>", "of all kinds together (default: 1)", parseNumber)
    .option("--delay <length>", "how long events may take to arrive, such as 5m (default: 30s)", parseInterval);
}

function settingsOf({ name, falseAlarmsPerYear, delay }: SettingFlags) {
  return { name, falseAlarmsPerYear, delaySeconds: delay };
}

async function printMonitor(client: Client, id: string, flags: OutputFlags): Promise<void> {
  const { views, ...monitor } = (await client.query(ReadMonitor, { id })).monitor;
  printResult(flags, monitor, ({ name, dataset, state, falseAlarmsPerYear, delaySeconds, checkedAt, warnings }) => {
    const facts = [
      ["Monitor", id],
      ["Name", name],
      ["Dataset", dataset?.name],
      ["State", state],
      ["False alarms a year", String(falseAlarmsPerYear)],
      ["Delay", `${delaySeconds}s`],
      ["Checked", shortTime(checkedAt) ?? "not yet"],
    ];
    return [formatTable([], facts), renderText(views as View[], { zone: dataset?.zone }), ...warnings].join("\n\n");
  });
}
