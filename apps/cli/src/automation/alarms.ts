import { graphql } from "@aftershock/client";
import type { Command } from "commander";
import { type OutputFlags, printResult, withOutput } from "../output";
import { remote } from "../remote/connect";
import { type ListFlags, printList, shortTime, withLimit } from "../remote/listing";

const Alarms = graphql(`query Alarms(
  $projectId: ID, $datasetId: ID, $monitorId: ID, $acknowledged: Boolean, $first: Int, $after: String
) {
  alarms(
    projectId: $projectId, datasetId: $datasetId, monitorId: $monitorId, acknowledged: $acknowledged,
    first: $first, after: $after
  ) {
    nodes { id time since until settled kind mark observed expected summary acknowledgedAt monitor { id name } }
    pageInfo { hasNextPage endCursor }
  }
}`);

const AcknowledgeAlarm = graphql(`mutation AcknowledgeAlarm($id: ID!) {
  acknowledgeAlarm(id: $id) { alarm { id summary acknowledgedAt } error { code message } }
}`);

interface AlarmFilters extends ListFlags {
  project?: string;
  dataset?: string;
  monitor?: string;
  unacknowledged?: boolean;
}

export function registerAlarms(program: Command): void {
  const alarms = program.command("alarms").description("list and acknowledge the alarms of monitors");
  const list = alarms
    .command("list")
    .description("list alarms, the newest first")
    .option("--project <id>", "only this project's")
    .option("--dataset <id>", "only those on this dataset")
    .option("--monitor <id>", "only this monitor's")
    .option("--unacknowledged", "only those that nobody has acknowledged");
  withOutput(withLimit(list), "alarms list --unacknowledged").action(
    remote((client, flags: AlarmFilters) => {
      const acknowledged = flags.unacknowledged ? false : undefined;
      const variables = { projectId: flags.project, datasetId: flags.dataset, monitorId: flags.monitor, acknowledged };
      return printList(client, { name: "alarms", query: Alarms, variables }, flags, {
        Id: (alarm) => alarm.id,
        Monitor: (alarm) => alarm.monitor.name,
        Raised: ({ time }) => (typeof time === "string" ? shortTime(time) : time),
        State: ({ until, acknowledgedAt }) =>
          `${until === null ? "going on" : "over"}${acknowledgedAt ? ", acknowledged" : ""}`,
        What: (alarm) => alarm.summary,
      });
    }),
  );

  const acknowledge = alarms.command("acknowledge").description("record that you have seen an alarm").argument("<id>");
  withOutput(acknowledge, "alarms acknowledge ID").action(
    remote(async (client, id: string, flags: OutputFlags) => {
      const { alarm } = await client.mutate(AcknowledgeAlarm, { id });
      printResult(flags, alarm, ({ summary }) => `Acknowledged. ${summary}`);
    }),
  );
}
