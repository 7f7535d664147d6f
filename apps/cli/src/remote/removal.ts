import type { Client, Payload } from "@aftershock/client";
import type { Command } from "commander";
import { formatCell, type OutputFlags, printResult, warn } from "../output";

export interface RemovalFlags extends OutputFlags {
  ifUnused?: boolean;
  dryRun?: boolean;
}

interface Dependent {
  kind: string;
  id: string | null;
  title: string;
  effect: string;
}

const DEPENDENT_FIELDS = "kind id title effect";

export function withRemovalFlags(command: Command): Command {
  return command
    .option("--if-unused", "refuse if anything depends on it")
    .option("--dry-run", "only list what depends on it");
}

interface Removal {
  /** The query that finds the thing by its id, and the mutation that takes it away. */
  query: string;
  mutation: string;
  id: string;
  done: string;
}

/** Trashes or deletes something, and names what depends on it. */
export async function remove(
  client: Client,
  { query, mutation, id, done }: Removal,
  flags: RemovalFlags,
): Promise<void> {
  if (flags.dryRun) return listDependents(client, { query, id }, flags);
  const { dependents } = await client.mutate<Record<string, Payload & { dependents: Dependent[] }>>(
    `mutation($id: ID!, $ifUnused: Boolean) {
      ${mutation}(id: $id, ifUnused: $ifUnused) { dependents { ${DEPENDENT_FIELDS} } error { code message } } }`,
    { id, ifUnused: flags.ifUnused },
  );
  warnOfDependents(dependents);
  printResult(flags, { id, dependents }, () => done);
}

/** With `teamId`, of the sharing of a dataset with that team. */
export async function listDependents(
  client: Client,
  { query, id, teamId }: { query: string; id: string; teamId?: string },
  flags: OutputFlags,
): Promise<void> {
  const [declared, passed] = teamId === undefined ? ["", ""] : [", $teamId: ID", "(teamId: $teamId)"];
  const { thing } = await client.query<{ thing: { dependents: Dependent[] } }>(
    `query($id: ID!${declared}) { thing: ${query}(id: $id) { dependents${passed} { ${DEPENDENT_FIELDS} } } }`,
    { id, teamId },
  );
  printResult(flags, { id, ...thing }, ({ dependents }) =>
    dependents.length > 0 ? dependents.map((each) => formatCell(describe(each))).join("\n") : "Nothing depends on it.",
  );
}

export function warnOfDependents(dependents: Dependent[]): void {
  for (const dependent of dependents) warn(describe(dependent));
}

function describe({ id, title, effect }: Dependent): string {
  return `${id ? `The ${title} (${id})` : `A ${title}`}: ${effect}`;
}
