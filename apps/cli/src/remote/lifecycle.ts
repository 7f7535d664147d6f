import type { Payload } from "@aftershock/client";
import type { Command } from "commander";
import { collect } from "../arguments";
import { type OutputFlags, printResult, withOutput } from "../output";
import { remote } from "./connect";
import { type RemovalFlags, remove, withRemovalFlags } from "./removal";

export interface LabelFlags {
  name?: string;
  description?: string;
  tag?: string[];
}

export function withLabels(command: Command, { tags = true } = {}): Command {
  command.option("--name <text>", "what to call it").option("--description <text>", "what to say about it");
  return tags ? command.option("--tag <tag>", "a tag; may be repeated", collect) : command;
}

export function labelsOf({ name, description, tag: tags }: LabelFlags): Omit<LabelFlags, "tag"> & { tags?: string[] } {
  return { name, description, tags };
}

/** Adds `update`, `trash`, `restore` and, but for projects, `purge`, whose mutations differ only in their names. */
export function addLifecycle(group: Command, type: "Project" | "Dataset" | "Run"): void {
  const noun = type.toLowerCase();
  const hasTags = type !== "Project";
  const add = (verb: string, description: string, flags = ""): Command =>
    withOutput(group.command(verb).description(description).argument("<id>"), `${group.name()} ${verb} ID${flags}`);

  const update = add("update", `change a ${noun}'s name${hasTags ? ", tags" : ""} or description`, ' --name "Japan"');
  withLabels(update, { tags: hasTags }).action(
    remote(async (client, id: string, flags: LabelFlags & OutputFlags) => {
      const [declared, passed] = hasTags ? [", $tags: [String!]", ", tags: $tags"] : ["", ""];
      await client.mutate<Record<string, Payload>>(
        `mutation($id: ID!, $name: String, $description: String${declared}) {
          update${type}(id: $id, name: $name, description: $description${passed}) { error { code message } } }`,
        { id, ...labelsOf(flags) },
      );
      printResult(flags, { id }, () => `The ${noun} is updated.`);
    }),
  );

  const addRemoval = (verb: "trash" | "purge", description: string, done: string): Command =>
    withRemovalFlags(add(verb, description)).action(
      remote((client, id: string, flags: RemovalFlags) =>
        remove(client, { query: noun, mutation: `${verb}${type}`, id, done: `The ${noun} ${done}.` }, flags),
      ),
    );
  addRemoval("trash", `move a ${noun} to the trash`, "is in the trash");
  add("restore", `take a ${noun} out of the trash`).action(
    remote(async (client, id: string, flags: OutputFlags) => {
      const mutation = `mutation($id: ID!) { restore${type}(id: $id) { error { code message } } }`;
      await client.mutate<Record<string, Payload>>(mutation, { id });
      printResult(flags, { id }, () => `The ${noun} is out of the trash.`);
    }),
  );
  if (hasTags) addRemoval("purge", `delete a ${noun} in the trash for good`, "is deleted for good");
}
