import { text } from "node:stream/consumers";
import { ApiError, type Payload } from "@aftershock/client";
import type { Command } from "commander";
import { collectSetting } from "../arguments";
import { printResult, withOutput } from "../output";
import { remote } from "./connect";

export function registerRawRequest(program: Command): void {
  const command = program
    .command("graphql")
    .description("send any query, mutation or subscription, and print its data as JSON")
    .argument("<operation>", 'GraphQL, or "-" for standard input')
    .option("--var <name=value>", "a variable, read as JSON where it is JSON; may be repeated", collectSetting);
  withOutput(
    command,
    "graphql '{ viewer { email } }'",
    "graphql 'subscription($id: ID!) { runUpdated(id: $id) { epoch } }' --var id=ID",
  ).action(
    remote(async (client, source: string, flags: { var?: Record<string, unknown> }) => {
      const operation = source === "-" ? await text(process.stdin) : source;
      if (/^\s*subscription\b/m.test(operation)) {
        for await (const data of client.subscribe(operation, flags.var))
          process.stdout.write(`${JSON.stringify(data)}\n`);
        return;
      }
      const data = await client.query<Record<string, Partial<Payload> | null>>(operation, flags.var);
      printResult({ json: true }, data, String);
      const error = Object.values(data).find((field) => field?.error?.message)?.error;
      if (error) throw new ApiError(error.code ?? "BAD_INPUT", error.message);
    }),
  );
}
