import { graphql } from "@aftershock/client";
import type { Command } from "commander";
import { wholeNumber } from "../arguments";
import { type OutputFlags, printResult, withOutput } from "../output";
import { remote } from "./connect";
import { type ListFlags, printList, shortTime, withLimit } from "./listing";

interface CreateFlags extends OutputFlags {
  readOnly?: boolean;
  project?: string;
  days?: number;
}

const CreateToken =
  graphql(`mutation CreateToken($name: String!, $readOnly: Boolean, $projectId: ID, $expiresAt: DateTime) {
  createToken(name: $name, readOnly: $readOnly, projectId: $projectId, expiresAt: $expiresAt) {
    secret token { id name readOnly projectId expiresAt }
    error { code message }
  }
}`);

const Tokens = graphql(`query Tokens($first: Int, $after: String) {
  tokens(first: $first, after: $after) {
    nodes { id name readOnly projectId expiresAt lastUsedAt }
    pageInfo { hasNextPage endCursor }
  }
}`);

export const RevokeToken = graphql(
  "mutation RevokeToken($id: ID!) { revokeToken(id: $id) { error { code message } } }",
);

export function registerTokens(program: Command): void {
  const tokens = program.command("tokens").description("create, list and revoke your API tokens");

  const create = tokens
    .command("create")
    .description("create a token, and print it this once")
    .argument("<name>", "what it is for")
    .option("--read-only", "it may change nothing")
    .option("--project <id>", "hold it to this project")
    .option("--days <n>", "let it expire after so many days", wholeNumber(1, 36_500));
  withOutput(create, "tokens create nightly --project ID --days 90").action(
    remote(async (client, name: string, { readOnly, project: projectId, days, ...flags }: CreateFlags) => {
      const expiresAt = days ? new Date(Date.now() + days * 86_400_000).toISOString() : undefined;
      const { token, secret } = await client.mutate(CreateToken, { name, readOnly, projectId, expiresAt });
      printResult(flags, { ...token, token: secret }, () => secret);
    }),
  );

  withOutput(withLimit(tokens.command("list").description("list your tokens")), "tokens list").action(
    remote((client, flags: ListFlags) =>
      printList(client, { name: "tokens", query: Tokens, variables: {} }, flags, {
        Id: (token) => token.id,
        Name: (token) => token.name,
        Access: (token) => (token.readOnly ? "read" : "read and write"),
        Project: (token) => token.projectId,
        Expires: (token) => shortTime(token.expiresAt),
        "Last used": (token) => shortTime(token.lastUsedAt),
      }),
    ),
  );

  withOutput(tokens.command("revoke").description("end a token at once").argument("<id>"), "tokens revoke ID").action(
    remote(async (client, id: string, flags: OutputFlags) => {
      await client.mutate(RevokeToken, { id });
      printResult(flags, { id }, () => "The token is revoked.");
    }),
  );
}
