import { Pause, Play, Send, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { type Project, ProjectFrame } from "../projects/project-frame";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { FormDialog } from "../ui/dialog";
import { Empty } from "../ui/states";
import {
  type Channel,
  ChannelFields,
  EditChannel,
  KIND_NAMES,
  NewChannel,
  NewSecret,
  UpdateChannel,
} from "./channel-dialogs";
import { Deliveries } from "./deliveries";
import { TOPIC_NAMES, TOPICS } from "./topics";

const ChannelsQuery = graphql(
  `query Channels($projectId: ID!) { channels(projectId: $projectId, direction: ASC) { nodes { ...ChannelFields } } }`,
  [ChannelFields],
);
const TestChannel = graphql(`mutation TestChannel($id: ID!) { testChannel(id: $id) { error { message } } }`);
const DeleteChannel = graphql(`mutation DeleteChannel($id: ID!) { deleteChannel(id: $id) { error { message } } }`);

export function ChannelsPage(): ReactNode {
  return (
    <ProjectFrame
      title="Channels"
      description="Where the project's alarms, failures, promotions and finished runs are sent: a webhook, Slack or email."
      actions={({ id }) => <NewChannel projectId={id} />}
    >
      {(project) => (
        <>
          <Channels project={project} />
          <Deliveries projectId={project.id} canRetry={project.viewerCanEdit} />
        </>
      )}
    </ProjectFrame>
  );
}

function Channels({ project }: { project: Project }) {
  return (
    <Card flush>
      <Loaded result={useData(ChannelsQuery, { projectId: project.id })}>
        {({ channels: { nodes } }) =>
          nodes.length === 0 ? (
            <Empty icon={Send} title="No channels yet">
              Without one, notifications appear only under the bell.
            </Empty>
          ) : (
            <ul aria-label="Channels" className="divide-y">
              {nodes.map((channel) => (
                <Entry key={channel.id} channel={channel} canEdit={project.viewerCanEdit} />
              ))}
            </ul>
          )
        }
      </Loaded>
    </Card>
  );
}

function Entry({ channel, canEdit }: { channel: Channel; canEdit: boolean }) {
  const { id, name, kind, destination, topics, paused } = channel;
  const sent = TOPIC_NAMES.filter((topic) => topics.includes(topic)).map((topic) => TOPICS[topic].label);
  return (
    <li className="flex flex-wrap items-center gap-x-4 gap-y-2 px-4 py-3">
      <div className="min-w-0 flex-[1_1_16rem]">
        <p>
          <span className="font-semibold">{name}</span> <Badge>{KIND_NAMES[kind]}</Badge>{" "}
          {paused && <Badge tone="warn">Paused</Badge>}
        </p>
        <p className="text-muted">
          {sent.join(", ")} · to {destination}
        </p>
      </div>
      {canEdit && (
        <div className="flex gap-1">
          <Button icon={Send} label={`Send a test through ${name}`} onClick={() => mutate(TestChannel, { id })}>
            Send a test
          </Button>
          <Button
            variant="quiet"
            icon={paused ? Play : Pause}
            label={`${paused ? "Resume" : "Pause"} ${name}`}
            onClick={() => mutate(UpdateChannel, { id, paused: !paused })}
          />
          <EditChannel channel={channel} />
          {kind === "WEBHOOK" && <NewSecret channel={channel} />}
          <FormDialog
            danger
            title="Delete this channel?"
            description="Its list of deliveries goes too, and those that wait are not sent."
            submit="Delete"
            button={{ variant: "quiet", icon: Trash2, label: `Delete ${name}` }}
            onSubmit={() => mutate(DeleteChannel, { id })}
          />
        </div>
      )}
    </li>
  );
}
