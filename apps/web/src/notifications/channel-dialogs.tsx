import { KeyRound, Pencil, Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { mutate } from "../graphql/client";
import { graphql, type ResultOf } from "../graphql/graphql";
import { useData } from "../graphql/use-data";
import { FormDialog } from "../ui/dialog";
import { Checkbox, Input, Select } from "../ui/field";
import type { FormValues } from "../ui/form";
import { SecretDialog } from "../ui/secret-dialog";
import { Notice } from "../ui/states";
import { TOPIC_NAMES, TOPICS } from "./topics";

export const ChannelFields = graphql(
  `fragment ChannelFields on Channel { id name kind destination recipients topics paused }`,
);
export type Channel = ResultOf<typeof ChannelFields>;

const MailQuery = graphql(`query Mail { server { sendsEmail } }`);
const CreateChannel = graphql(`
  mutation CreateChannel($projectId: ID!, $kind: ChannelKind!, $name: String, $url: String, $recipients: [String!], $topics: [NotificationTopic!]) {
    createChannel(projectId: $projectId, kind: $kind, name: $name, url: $url, recipients: $recipients, topics: $topics) { secret error { message } }
  }
`);
export const UpdateChannel = graphql(`
  mutation UpdateChannel($id: ID!, $name: String, $url: String, $recipients: [String!], $topics: [NotificationTopic!], $paused: Boolean, $newSecret: Boolean) {
    updateChannel(id: $id, name: $name, url: $url, recipients: $recipients, topics: $topics, paused: $paused, newSecret: $newSecret) { secret error { message } }
  }
`);

export const KIND_NAMES: Record<Channel["kind"], string> = { WEBHOOK: "Webhook", SLACK: "Slack", EMAIL: "Email" };

function settingsOf(values: FormValues) {
  return {
    name: values.optional("name"),
    url: values.optional("url"),
    recipients: values.optional("recipients")?.match(/[^\s,;]+/g),
    topics: TOPIC_NAMES.filter((topic) => values.checked(topic)),
  };
}

export function NewChannel({ projectId }: { projectId: string }): ReactNode {
  async function create(values: FormValues) {
    const kind = values.text("kind") as Channel["kind"];
    const { secret } = await mutate(CreateChannel, { projectId, kind, ...settingsOf(values) });
    // Slack checks no signature, so its secret would only puzzle.
    return kind === "WEBHOOK" ? secret : undefined;
  }
  return (
    <SecretDialog
      title="New channel"
      noun="Signing secret"
      submit="Create channel"
      button={{ variant: "primary", icon: Plus, children: "New channel" }}
      create={create}
    >
      <NewChannelFields />
    </SecretDialog>
  );
}

function NewChannelFields() {
  const [kind, setKind] = useState<Channel["kind"]>("WEBHOOK");
  const sendsEmail = useData(MailQuery, {}).data?.server.sendsEmail ?? true;
  return (
    <>
      <Select
        label="Kind"
        name="kind"
        value={kind}
        choices={Object.entries(KIND_NAMES).map(([value, label]) => ({ value, label }))}
        onChange={({ target }) => setKind(target.value as Channel["kind"])}
      />
      {kind === "EMAIL" && !sendsEmail && (
        <Notice tone="warn">This server sends no email until its operator sets AFTERSHOCK_SMTP_URL.</Notice>
      )}
      <Fields kind={kind} />
    </>
  );
}

export function EditChannel({ channel }: { channel: Channel }): ReactNode {
  return (
    <FormDialog
      title="Edit the channel"
      submit="Save"
      button={{ variant: "quiet", icon: Pencil, label: `Edit ${channel.name}` }}
      onSubmit={(values) => mutate(UpdateChannel, { id: channel.id, ...settingsOf(values) })}
    >
      <Fields kind={channel.kind} channel={channel} />
    </FormDialog>
  );
}

export function NewSecret({ channel: { id, name } }: { channel: Channel }): ReactNode {
  return (
    <SecretDialog
      title="Replace the signing secret"
      description="The old one stops being used at once. What the receiver turns away meanwhile is tried again."
      noun="Signing secret"
      submit="Replace"
      button={{ variant: "quiet", icon: KeyRound, label: `Replace the secret of ${name}` }}
      create={async () => (await mutate(UpdateChannel, { id, newSecret: true })).secret}
    />
  );
}

function Fields({ kind, channel }: { kind: Channel["kind"]; channel?: Channel }) {
  const purpose = kind === "SLACK" ? "The address of an incoming webhook of Slack." : "Signed JSON is posted to it.";
  return (
    <>
      <Input label="Name" name="name" placeholder={KIND_NAMES[kind]} defaultValue={channel?.name} />
      {kind === "EMAIL" ? (
        <Input
          key="recipients"
          label="Recipients"
          name="recipients"
          required
          hint="Email addresses, with commas between them."
          defaultValue={channel?.recipients.join(", ")}
        />
      ) : (
        <Input
          key="url"
          label="URL"
          name="url"
          type="url"
          autoComplete="off"
          required={!channel}
          hint={channel ? `Leave it empty to keep the one at ${channel.destination}.` : purpose}
        />
      )}
      <fieldset className="grid grid-cols-2 gap-2">
        <legend className="mb-2 font-medium">What to send</legend>
        {TOPIC_NAMES.map((topic) => (
          <Checkbox
            key={topic}
            name={topic}
            label={TOPICS[topic].label}
            defaultChecked={channel?.topics.includes(topic) ?? true}
          />
        ))}
      </fieldset>
    </>
  );
}
