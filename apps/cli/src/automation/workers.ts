import { graphql } from "@aftershock/client";
import type { Command } from "commander";
import { formatTable, type OutputFlags, printResult, withOutput } from "../output";
import { remote } from "../remote/connect";
import { type ListFlags, printList, shortTime, withLimit } from "../remote/listing";

const Workers = graphql(`query Workers($connected: Boolean, $first: Int, $after: String) {
  workers(connected: $connected, first: $first, after: $after) {
    nodes { id name state devices backend slots busy version startedAt lastSeenAt }
    pageInfo { hasNextPage endCursor }
  }
}`);
const Queues = graphql(`query Queues { queues { name queued running workers slots } }`);

export function registerWorkers(program: Command): void {
  const workers = program.command("workers").description("see a server's workers and queues");

  const list = workers
    .command("list")
    .description("list the workers seen in the last week")
    .option("--connected", "only those that can take work now");
  withOutput(withLimit(list), "workers list --connected").action(
    remote((client, flags: ListFlags & { connected?: boolean }) =>
      printList(client, { name: "workers", query: Workers, variables: { connected: flags.connected } }, flags, {
        Name: (worker) => worker.name,
        State: (worker) => worker.state,
        Devices: (worker) => worker.devices.join(", "),
        "Back end": (worker) => worker.backend,
        Slots: (worker) => worker.slots,
        Busy: (worker) => worker.busy,
        "Last seen": (worker) => shortTime(worker.lastSeenAt),
      }),
    ),
  );

  withOutput(
    workers.command("queues").description("count the work in each queue, over all teams"),
    "workers queues",
  ).action(
    remote(async (client, flags: OutputFlags) =>
      printResult(flags, await client.query(Queues), ({ queues }) =>
        formatTable(
          ["Queue", "Waiting", "Running", "Workers", "Slots"],
          queues.map(({ name, queued, running, workers, slots }) => [name, queued, running, workers, slots]),
        ),
      ),
    ),
  );
}
