import { InputError } from "@aftershock/base";
import { graphql } from "@aftershock/client";
import { type Command, Option } from "commander";
import { formatTable, type OutputFlags, printResult, withOutput } from "../output";
import { remote } from "./connect";
import { type ListFlags, printList, shortTime, withLimit } from "./listing";

interface SubjectFlags extends OutputFlags {
  dataset?: string;
  run?: string;
}

const AddComment = graphql(`mutation AddComment($datasetId: ID, $runId: ID, $body: String!) {
  addComment(datasetId: $datasetId, runId: $runId, body: $body) { comment { id body } error { code message } }
}`);
const Comments = graphql(`query Comments($datasetId: ID, $runId: ID, $first: Int, $after: String) {
  comments(datasetId: $datasetId, runId: $runId, first: $first, after: $after) {
    nodes { id body datasetId runId createdAt author { id name } }
    pageInfo { hasNextPage endCursor }
  }
}`);
const Activity = graphql(`query Activity($teamId: ID, $projectId: ID, $first: Int, $after: String) {
  activity(teamId: $teamId, projectId: $projectId, first: $first, after: $after) {
    nodes { id action subjectId subjectName detail createdAt actor { id name } }
    pageInfo { hasNextPage endCursor }
  }
}`);
const Search = graphql(`query Search($text: String!) {
  search(text: $text) { projects { id name } datasets { id name } runs { id name } comments { id body datasetId runId } }
}`);

export function registerCollaboration(program: Command): void {
  addComments(program.command("comments").description("write and read comments on datasets and runs"));

  const search = program
    .command("search")
    .description("find projects, datasets, runs and comments")
    .argument("<words...>");
  withOutput(search, "search japan hhp").action(
    remote(async (client, words: string[], flags: OutputFlags) => {
      printResult(flags, (await client.query(Search, { text: words.join(" ") })).search, (found) => {
        const rows = Object.entries(found).flatMap(([kind, items]) =>
          items.map((item) => [kind.slice(0, -1), item.id, "name" in item ? item.name : item.body]),
        );
        return rows.length > 0 ? formatTable(["Kind", "Id", "Text"], rows) : "Nothing matches.";
      });
    }),
  );

  const activity = program
    .command("activity")
    .description("list who did what, the newest first")
    .option("--team <id>", "only in this team")
    .option("--project <id>", "only in this project");
  withOutput(withLimit(activity), "activity --project ID").action(
    remote((client, flags: ListFlags & { team?: string; project?: string }) => {
      const variables = { teamId: flags.team, projectId: flags.project };
      return printList(client, { name: "activity", query: Activity, variables }, flags, {
        When: (entry) => shortTime(entry.createdAt),
        Who: (entry) => entry.actor?.name ?? "(the server)",
        What: (entry) => entry.action,
        Subject: (entry) => entry.subjectName,
        Detail: (entry) => entry.detail,
      });
    }),
  );
}

function addComments(comments: Command): void {
  const withSubject = (command: Command): Command =>
    command
      .option("--dataset <id>", "on this dataset")
      .addOption(new Option("--run <id>", "on this run").conflicts("dataset"));

  const add = comments.command("add").description("write a comment").argument("<text>");
  withOutput(withSubject(add), 'comments add "Best so far" --run ID').action(
    remote(async (client, body: string, flags: SubjectFlags) => {
      if (!flags.dataset && !flags.run) throw new InputError("Say what the comment is on, with --dataset or --run.");
      const { comment } = await client.mutate(AddComment, { body, datasetId: flags.dataset, runId: flags.run });
      printResult(flags, comment, ({ id }) => `Added the comment ${id}.`);
    }),
  );

  const list = comments.command("list").description("list comments, the newest first");
  withOutput(withLimit(withSubject(list)), "comments list --run ID").action(
    remote((client, flags: SubjectFlags & ListFlags) => {
      const variables = { datasetId: flags.dataset, runId: flags.run };
      return printList(client, { name: "comments", query: Comments, variables }, flags, {
        When: (comment) => shortTime(comment.createdAt),
        Who: (comment) => comment.author.name,
        Comment: (comment) => comment.body,
      });
    }),
  );
}
