import { type Client, graphql, type ResultOf } from "@aftershock/client";
import { type Command, Option } from "commander";
import { inert, type OutputFlags, printResult, withOutput } from "../output";
import { remote } from "../remote/connect";
import { type ListFlags, printList, shortTime, withLimit } from "../remote/listing";

const Fields = graphql(`fragment DeliveryFields on Delivery {
  id status attempts outcome responseCode lastAttemptAt nextAttemptAt createdAt
  channel { id name kind } notification { id type title }
}`);
const Deliveries = graphql(
  `query Deliveries($projectId: ID, $channelId: ID, $status: DeliveryStatus, $first: Int, $after: String) {
  deliveries(projectId: $projectId, channelId: $channelId, status: $status, first: $first, after: $after) {
    nodes { ...DeliveryFields }
    pageInfo { hasNextPage endCursor }
  }
}`,
  [Fields],
);
const DeliveryUpdated = graphql(
  `subscription DeliveryUpdated($id: ID!) { deliveryUpdated(id: $id) { ...DeliveryFields } }`,
  [Fields],
);
const Test = graphql(`mutation TestChannel($id: ID!) {
  testChannel(id: $id) { delivery { id } error { code message } }
}`);
const Retry = graphql(`mutation RetryDelivery($id: ID!) { retryDelivery(id: $id) { error { code message } } }`);

type Delivery = ResultOf<typeof Fields>;

export function addDeliveryCommands(group: Command): void {
  const test = group.command("test").description("send a test message, and say what came of it").argument("<id>");
  withOutput(test, "channels test ID").action(remote(testChannel));

  const list = group
    .command("deliveries")
    .description("list what was sent and what came of it, the newest first")
    .argument("[id]", "only this channel's")
    .option("--project <id>", "only this project's")
    .addOption(new Option("--status <status>", "only these").choices(["PENDING", "DELIVERED", "FAILED"]));
  withOutput(withLimit(list), "channels deliveries --status FAILED").action(
    remote(
      (client, channelId: string | undefined, flags: ListFlags & { project?: string; status?: Delivery["status"] }) => {
        const variables = { channelId, projectId: flags.project, status: flags.status };
        return printList(client, { name: "deliveries", query: Deliveries, variables }, flags, {
          Id: ({ id }) => id,
          Queued: ({ createdAt }) => shortTime(createdAt),
          Channel: ({ channel }) => channel.name,
          Notification: ({ notification }) => notification.title,
          Status: ({ status }) => status,
          Attempts: ({ attempts }) => attempts,
          Outcome: ({ outcome }) => outcome,
        });
      },
    ),
  );

  const retry = group.command("retry").description("try a delivery again").argument("<delivery>", "its id");
  withOutput(retry, "channels retry ID").action(
    remote(async (client, id: string, flags: OutputFlags) => {
      await client.mutate(Retry, { id });
      printResult(flags, { id }, () => "It will be tried again within seconds.");
    }),
  );
}

async function testChannel(client: Client, id: string, flags: OutputFlags): Promise<void> {
  const { delivery } = await client.mutate(Test, { id });
  for await (const { deliveryUpdated } of client.subscribe(DeliveryUpdated, { id: delivery.id })) {
    const { status, outcome } = deliveryUpdated;
    if (status === "PENDING") continue;
    const verdict = status === "DELIVERED" ? "Delivered." : "Not delivered.";
    printResult(flags, deliveryUpdated, () => `${verdict} ${inert(outcome ?? "")}`);
    if (status === "FAILED") process.exitCode = 1;
  }
}
