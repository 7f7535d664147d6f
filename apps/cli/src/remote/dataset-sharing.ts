import { graphql } from "@aftershock/client";
import type { Command } from "commander";
import { formatCell, type OutputFlags, printResult, withOutput } from "../output";
import { remote } from "./connect";
import { listDependents, type RemovalFlags, warnOfDependents, withRemovalFlags } from "./removal";

const Share = graphql(`mutation Share($id: ID!, $teamId: ID!) {
  shareDataset(id: $id, teamId: $teamId) { dataset { id sharedWith { id name } } error { code message } }
}`);
const Unshare = graphql(`mutation Unshare($id: ID!, $teamId: ID!, $ifUnused: Boolean) {
  unshareDataset(id: $id, teamId: $teamId, ifUnused: $ifUnused) {
    dataset { id sharedWith { id name } } dependents { kind id title effect } error { code message }
  }
}`);

export function addSharing(datasets: Command): void {
  const add = (name: string, description: string): Command =>
    withOutput(
      datasets.command(name).description(description).argument("<id>").requiredOption("--team <id>", "the other team"),
      `datasets ${name} ID --team ID`,
    );
  add("share", "let another team read a dataset and train on it").action(
    remote(async (client, id: string, flags: OutputFlags & { team: string }) => {
      printSharing((await client.mutate(Share, { id, teamId: flags.team })).dataset, flags);
    }),
  );
  withRemovalFlags(add("unshare", "take a dataset back from another team")).action(
    remote(async (client, id: string, flags: RemovalFlags & { team: string }) => {
      const { team: teamId, ifUnused } = flags;
      if (flags.dryRun) return listDependents(client, { query: "dataset", id, teamId }, flags);
      const { dataset, dependents } = await client.mutate(Unshare, { id, teamId, ifUnused });
      warnOfDependents(dependents);
      printSharing({ ...dataset, dependents }, flags);
    }),
  );
}

function printSharing<Shared extends { sharedWith: { name: string }[] }>(dataset: Shared, flags: OutputFlags): void {
  const teams = dataset.sharedWith.map((team) => team.name).join(", ");
  printResult(flags, dataset, () => formatCell(`It is shared with ${teams || "no other team"}.`));
}
