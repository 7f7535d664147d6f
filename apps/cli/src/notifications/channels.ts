import { InputError } from "@aftershock/base";
import { graphql, type ResultOf } from "@aftershock/client";
import { type Command, Option } from "commander";
import { collect } from "../arguments";
import { formatTable, type OutputFlags, printResult, withOutput } from "../output";
import { remote } from "../remote/connect";
import { type ListFlags, printList, withLimit } from "../remote/listing";
import { addDeliveryCommands } from "./deliveries";
import { parseTopic, TOPIC_WORDS, type Topic } from "./topics";

const Fields = graphql(
  `fragment ChannelFields on Channel { id name kind destination topics paused project { id name } }`,
);
const Channels = graphql(
  `query Channels($projectId: ID, $first: Int, $after: String) {
  channels(projectId: $projectId, first: $first, after: $after) { nodes { ...ChannelFields } pageInfo { hasNextPage endCursor } }
}`,
  [Fields],
);
const Create = graphql(
  `mutation CreateChannel(
  $projectId: ID!, $kind: ChannelKind!, $name: String, $url: String, $recipients: [String!], $topics: [NotificationTopic!]
) {
  createChannel(projectId: $projectId, kind: $kind, name: $name, url: $url, recipients: $recipients, topics: $topics) {
    channel { ...ChannelFields } secret error { code message }
  }
}`,
  [Fields],
);
const Update = graphql(
  `mutation UpdateChannel(
  $id: ID!, $name: String, $url: String, $recipients: [String!], $topics: [NotificationTopic!], $paused: Boolean, $newSecret: Boolean
) {
  updateChannel(id: $id, name: $name, url: $url, recipients: $recipients, topics: $topics, paused: $paused, newSecret: $newSecret) {
    channel { ...ChannelFields } secret error { code message }
  }
}`,
  [Fields],
);
const Delete = graphql(`mutation DeleteChannel($id: ID!) { deleteChannel(id: $id) { error { code message } } }`);

interface ChannelFlags extends OutputFlags {
  name?: string;
  webhook?: string;
  slack?: string;
  email?: string[];
  topics?: Topic[];
}

function withSettings(command: Command): Command {
  return command
    .addOption(new Option("--webhook <url>", "post signed JSON to this address").conflicts(["slack", "email"]))
    .addOption(new Option("--slack <url>", "post to this incoming webhook of Slack").conflicts("email"))
    .option("--email <address>", "send email to this address; may be repeated", collect)
    .option("--name <text>", "what to call it")
    .option("--topics <list>", `what to send, of ${TOPIC_WORDS}`, (text) => text.split(",").map(parseTopic));
}

function settingsOf({ name, webhook, slack, email: recipients, topics }: ChannelFlags) {
  return { name, url: webhook ?? slack, recipients, topics };
}

export function registerChannels(program: Command): void {
  const group = program.command("channels").description("send a project's notifications to a webhook, Slack or email");

  const create = group
    .command("create")
    .description("create a channel, which by default sends every topic")
    .requiredOption("--project <id>", "whose notifications to send");
  const examples = [
    "channels create --project ID --webhook https://example.org/hook",
    "channels create --project ID --email ada@example.org --topics alarm,failure",
  ];
  withOutput(withSettings(create), ...examples).action(
    remote(async (client, flags: ChannelFlags & { project: string }) => {
      const kind = flags.webhook ? "WEBHOOK" : flags.slack ? "SLACK" : flags.email && "EMAIL";
      if (!kind) throw new InputError("Say where to send, with --webhook, --slack or --email.");
      printChannel(flags, await client.mutate(Create, { projectId: flags.project, kind, ...settingsOf(flags) }));
    }),
  );

  const list = group.command("list").description("list channels").option("--project <id>", "only this project's");
  withOutput(withLimit(list), "channels list").action(
    remote((client, flags: ListFlags & { project?: string }) =>
      printList(client, { name: "channels", query: Channels, variables: { projectId: flags.project } }, flags, {
        Id: ({ id }) => id,
        Name: ({ name, paused }) => (paused ? `${name} (paused)` : name),
        Project: ({ project }) => project.name,
        To: ({ destination }) => destination,
        Topics: ({ topics }) => topics.join(", ").toLowerCase(),
      }),
    ),
  );

  const update = group
    .command("update")
    .description("change, pause or resume a channel")
    .argument("<id>")
    .addOption(new Option("--pause", "take no notifications for now").conflicts("resume"))
    .option("--resume", "take them again")
    .option("--new-secret", "replace its signing secret, and print the new one");
  withOutput(withSettings(update), "channels update ID --topics alarm").action(
    remote(async (client, id: string, flags: ChannelFlags & { pause?: true; resume?: true; newSecret?: true }) => {
      const paused = flags.resume ? false : flags.pause;
      printChannel(
        flags,
        await client.mutate(Update, { id, paused, newSecret: flags.newSecret, ...settingsOf(flags) }),
      );
    }),
  );

  const remove = group.command("delete").description("delete a channel and its deliveries").argument("<id>");
  withOutput(remove, "channels delete ID").action(
    remote(async (client, id: string, flags: OutputFlags) => {
      await client.mutate(Delete, { id });
      printResult(flags, { id }, () => "The channel is deleted.");
    }),
  );
  addDeliveryCommands(group);
}

function printChannel(flags: OutputFlags, made: { channel: ResultOf<typeof Fields>; secret: string | null }): void {
  printResult(flags, { ...made.channel, secret: made.secret }, ({ id, destination, topics, paused, secret }) =>
    formatTable(
      [],
      [
        ["Channel", paused ? `${id} (paused)` : id],
        ["To", destination],
        ["Topics", topics.join(", ").toLowerCase()],
        ...(secret ? [["Secret", `${secret} (it will not be shown again)`]] : []),
      ],
    ),
  );
}
