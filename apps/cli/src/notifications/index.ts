import { graphql } from "@aftershock/client";
import type { Command } from "commander";
import { type OutputFlags, printResult, withOutput } from "../output";
import { remote } from "../remote/connect";
import { type ListFlags, printList, shortTime, withLimit } from "../remote/listing";
import { registerChannels } from "./channels";
import { parseTopic, TOPIC_WORDS, type Topic } from "./topics";

const Notifications = graphql(`query Notifications(
  $projectId: ID, $topic: NotificationTopic, $unread: Boolean, $first: Int, $after: String
) {
  notifications(projectId: $projectId, topic: $topic, unread: $unread, first: $first, after: $after) {
    nodes { id topic type title body subjectId details read createdAt project { id name } }
    pageInfo { hasNextPage endCursor }
  }
}`);
const MarkRead = graphql(`mutation MarkRead($ids: [ID!], $projectId: ID) {
  markNotificationsRead(ids: $ids, projectId: $projectId) { unreadCount error { code message } }
}`);

export function register(program: Command): void {
  const group = program.command("notifications").description("see alarms, failures, promotions and finished runs");

  const list = group
    .command("list")
    .description("list notifications, the newest first")
    .option("--project <id>", "only this project's")
    .option("--topic <topic>", `only one of ${TOPIC_WORDS}`, parseTopic)
    .option("--unread", "only those that you have not marked as read");
  withOutput(withLimit(list), "notifications list --unread").action(
    remote((client, flags: ListFlags & { project?: string; topic?: Topic; unread?: true }) => {
      const variables = { projectId: flags.project, topic: flags.topic, unread: flags.unread };
      return printList(client, { name: "notifications", query: Notifications, variables }, flags, {
        Id: ({ id }) => id,
        When: ({ createdAt }) => shortTime(createdAt),
        Project: ({ project }) => project.name,
        Read: ({ read }) => (read ? "yes" : "no"),
        What: ({ title, body }) => (body ? `${title}. ${body}` : title),
      });
    }),
  );

  const read = group
    .command("read")
    .description("mark notifications as read")
    .argument("[ids...]", "which (default: all)")
    .option("--project <id>", "only this project's");
  withOutput(read, "notifications read").action(
    remote(async (client, ids: string[], flags: OutputFlags & { project?: string }) => {
      const variables = { ids: ids.length > 0 ? ids : undefined, projectId: flags.project };
      const { unreadCount } = await client.mutate(MarkRead, variables);
      printResult(flags, { unreadCount }, () => `Still unread: ${unreadCount}.`);
    }),
  );
  registerChannels(program);
}
