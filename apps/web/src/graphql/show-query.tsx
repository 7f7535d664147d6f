import { type DocumentNode, print } from "graphql";
import { Code } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { CodeBlock } from "../ui/code-block";
import { DialogButton } from "../ui/dialog";
import { Disclosure } from "../ui/field";
import { GRAPHQL_PATH } from "./client";

export interface QuerySource {
  document: DocumentNode;
  variables: unknown;
}

/** Offers the query that fetches what is shown, ready for a script. */
export function ShowQuery({ source }: { source: QuerySource }): ReactNode {
  return (
    <DialogButton wide title="The query behind this" button={{ variant: "quiet", icon: Code, label: "Show the query" }}>
      {() => <QueryText {...source} />}
    </DialogButton>
  );
}

function QueryText({ document, variables }: QuerySource) {
  const query = print(document);
  const body = JSON.stringify({ query: query.replace(/\s+/g, " "), variables });
  const command = [
    `curl ${window.location.origin}${GRAPHQL_PATH}`,
    '-H "Authorization: Bearer $AFTERSHOCK_TOKEN"',
    "-H 'Content-Type: application/json'",
    `-d '${body.replaceAll("'", "'\\''")}'`,
  ].join(" \\\n  ");
  return (
    <>
      <p className="text-muted">
        Try it in{" "}
        <a className="link" href="/graphiql" target="_blank" rel="noopener">
          GraphiQL
        </a>
        , or send it from a script with an{" "}
        <Link className="link" href="/account/tokens">
          API token
        </Link>
        .
      </p>
      <Disclosure title="As a curl command">
        <CodeBlock label="Command">{command}</CodeBlock>
      </Disclosure>
      <CodeBlock label="Variables">{JSON.stringify(variables)}</CodeBlock>
      <CodeBlock label="Query">{query}</CodeBlock>
    </>
  );
}
