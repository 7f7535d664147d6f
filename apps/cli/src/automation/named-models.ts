import { InputError } from "@aftershock/base";
import { type Client, graphql, type ResultOf } from "@aftershock/client";
import type { Command } from "commander";
import { wholeNumber } from "../arguments";
import { formatTable, inert, type OutputFlags, printResult, withOutput } from "../output";
import { registerModelUse } from "../released/model-use";
import { remote } from "../remote/connect";
import { type ListFlags, printList, shortTime, withLimit } from "../remote/listing";
import { type RemovalFlags, remove, withRemovalFlags } from "../remote/removal";

interface ModelFlags extends OutputFlags {
  project?: string;
}

const ID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;

const Fields = graphql(`fragment NamedModelFields on NamedModel {
  id name description versionCount project { id name } previous { number } current { number promotedAt run { id model } }
}`);
const ReadNamedModel = graphql(`query NamedModel($id: ID!) { namedModel(id: $id) { ...NamedModelFields } }`, [Fields]);
const NamedModels = graphql(
  `query NamedModels($projectId: ID, $name: String, $first: Int, $after: String) {
  namedModels(projectId: $projectId, name: $name, first: $first, after: $after) {
    nodes { ...NamedModelFields }
    pageInfo { hasNextPage endCursor }
  }
}`,
  [Fields],
);
const Versions = graphql(`query Versions($id: ID!, $first: Int, $after: String) {
  modelVersions(namedModelId: $id, first: $first, after: $after) {
    nodes { number isCurrent note createdAt promotedAt run { id model } }
    pageInfo { hasNextPage endCursor }
  }
}`);
const RunProject = graphql(`query RunProject($runId: ID!) { run(id: $runId) { project { id } } }`);
const Create = graphql(`mutation Create($projectId: ID!, $name: String!, $description: String, $runId: ID) {
  createNamedModel(projectId: $projectId, name: $name, description: $description, runId: $runId) {
    namedModel { id }
    error { code message }
  }
}`);
const Update = graphql(`mutation Update($id: ID!, $name: String, $description: String) {
  updateNamedModel(id: $id, name: $name, description: $description) { error { code message } }
}`);
const AddVersion = graphql(`mutation AddVersion($id: ID!, $runId: ID!, $note: String, $promote: Boolean) {
  addModelVersion(namedModelId: $id, runId: $runId, note: $note, promote: $promote) { error { code message } }
}`);
const Promote = graphql(`mutation Promote($id: ID!, $version: Int!) {
  promoteModelVersion(namedModelId: $id, version: $version) { error { code message } }
}`);
const RollBack = graphql(`mutation RollBack($id: ID!) { rollBackNamedModel(id: $id) { error { code message } } }`);

type NamedModel = ResultOf<typeof Fields>;

export function registerNamedModels(program: Command): void {
  const group = program
    .command("named-models")
    .description("keep versions of a model under a name, and use the current one");
  for (const add of [addCreate, addReads, addChanges]) add(group);
  registerModelUse(group, { argument: "<model>", runIdOf: currentRunId });
}

export async function currentRunId(client: Client, idOrName: string): Promise<string> {
  const { current, name } = await findNamedModel(client, idOrName);
  if (!current) throw new InputError(`The named model "${name}" has no current version yet. Promote one first.`);
  return current.run.id;
}

/** A named model by its id, or by a name that only one of the caller's named models has. */
export async function findNamedModel(client: Client, idOrName: string, projectId?: string): Promise<NamedModel> {
  if (ID.test(idOrName)) return (await client.query(ReadNamedModel, { id: idOrName })).namedModel;
  const { nodes } = (await client.query(NamedModels, { name: idOrName, projectId, first: 2 })).namedModels;
  if (nodes.length === 1) return nodes[0];
  throw new InputError(
    nodes.length === 0
      ? `There is no named model "${idOrName}". \`aftershock named-models list\` shows them.`
      : `Several projects have a named model "${idOrName}". Give its id instead.`,
  );
}

function withModel(command: Command): Command {
  return command
    .argument("<model>", "a named model's id or name")
    .option("--project <id>", "the project in which to look for that name");
}

function addCreate(group: Command): void {
  const create = group
    .command("create")
    .description("create a named model")
    .argument("<name>")
    .option("--run <id>", "a run that has succeeded, to be version 1 and current")
    .option("--project <id>", "its project (default: the run's)")
    .option("--description <text>", "what to say about it");
  withOutput(create, "named-models create japan --run ID").action(
    remote(async (client, name: string, flags: ModelFlags & { run?: string; description?: string }) => {
      const { run: runId, description } = flags;
      const projectId = flags.project ?? (runId && (await client.query(RunProject, { runId })).run.project.id);
      if (!projectId) throw new InputError("Say where it is to lie, with --run or --project.");
      await printModel(
        client,
        (await client.mutate(Create, { projectId, name, description, runId })).namedModel.id,
        flags,
      );
    }),
  );
}

function addReads(group: Command): void {
  const list = group
    .command("list")
    .description("list named models, the newest first")
    .option("--project <id>", "only this project's");
  withOutput(withLimit(list), "named-models list").action(
    remote((client, flags: ListFlags & ModelFlags) =>
      printList(client, { name: "namedModels", query: NamedModels, variables: { projectId: flags.project } }, flags, {
        Id: (model) => model.id,
        Name: (model) => model.name,
        Project: (model) => model.project.name,
        Model: (model) => model.current?.run.model,
        Current: (model) => model.current?.number,
        Versions: (model) => model.versionCount,
      }),
    ),
  );

  const show = withModel(group.command("show").description("show which version is current"));
  withOutput(show, "named-models show japan").action(remote(printModel));

  const versions = withModel(group.command("versions").description("list a named model's versions, the newest first"));
  withOutput(withLimit(versions), "named-models versions japan").action(
    remote(async (client, model: string, flags: ListFlags & ModelFlags) => {
      const { id } = await findNamedModel(client, model, flags.project);
      await printList(client, { name: "versions", query: Versions, variables: { id } }, flags, {
        Version: ({ number, isCurrent }) => `${number}${isCurrent ? " (current)" : ""}`,
        Run: (version) => version.run.id,
        Model: (version) => version.run.model,
        Added: (version) => shortTime(version.createdAt),
        Note: (version) => version.note,
      });
    }),
  );
}

function addChanges(group: Command): void {
  const add = (name: string, description: string, example = ""): Command =>
    withOutput(withModel(group.command(name).description(description)), `named-models ${name} japan${example}`);
  const change = async (
    client: Client,
    model: string,
    flags: ModelFlags,
    send: (id: string) => Promise<unknown>,
  ): Promise<void> => {
    const { id } = await findNamedModel(client, model, flags.project);
    await send(id);
    await printModel(client, id, flags);
  };

  add("add", "make a run's model the next version", " --run ID --promote")
    .requiredOption("--run <id>", "a run of the same project that has succeeded")
    .option("--note <text>", "why")
    .option("--promote", "also make it current")
    .action(
      remote((client, model: string, flags: ModelFlags & { run: string; note?: string; promote?: boolean }) =>
        change(client, model, flags, (id) =>
          client.mutate(AddVersion, { id, runId: flags.run, note: flags.note, promote: flags.promote }),
        ),
      ),
    );
  add("promote", "make a version current", " 3")
    .argument("<version>", "its number", wholeNumber(1))
    .action(
      remote((client, model: string, version: number, flags: ModelFlags) =>
        change(client, model, flags, (id) => client.mutate(Promote, { id, version })),
      ),
    );
  add("rollback", "make current again the version that the current one replaced").action(
    remote((client, model: string, flags: ModelFlags) =>
      change(client, model, flags, (id) => client.mutate(RollBack, { id })),
    ),
  );
  add("update", "change its name or description", ' --description "For the weekly bulletin"')
    .option("--name <text>", "what to call it")
    .option("--description <text>", "what to say about it")
    .action(
      remote((client, model: string, flags: ModelFlags & { name?: string; description?: string }) =>
        change(client, model, flags, (id) =>
          client.mutate(Update, { id, name: flags.name, description: flags.description }),
        ),
      ),
    );
  withRemovalFlags(add("delete", "delete a name and its list of versions; the runs stay")).action(
    remote(async (client, model: string, flags: ModelFlags & RemovalFlags) => {
      const { id, name } = await findNamedModel(client, model, flags.project);
      const done = `The named model ${inert(name)} is deleted.`;
      await remove(client, { query: "namedModel", mutation: "deleteNamedModel", id, done }, flags);
    }),
  );
}

async function printModel(client: Client, model: string, flags: ModelFlags): Promise<void> {
  printResult(
    flags,
    await findNamedModel(client, model, flags.project),
    ({ id, name, current, previous, versionCount }) =>
      formatTable(
        [],
        [
          ["Named model", id],
          ["Name", name],
          [
            "Current",
            current
              ? `version ${current.number} of ${versionCount}: ${current.run.model}, from the run ${current.run.id}`
              : "none yet",
          ],
          ...(previous ? [["Rollback", `would return to version ${previous.number}`]] : []),
        ],
      ),
  );
}
