import { GraphiQL } from "graphiql";
import { getOperationAST, parse } from "graphql";
import { createClient } from "graphql-sse";
import { createElement } from "react";
import { createRoot } from "react-dom/client";
import "graphiql/style.css";

const WELCOME = `# Requests act as the signed-in account.
query {
  viewer { name email }
  projects(first: 5) { nodes { id name runCount } }
}
`;

globalThis.MonacoEnvironment = {
  getWorker: (_, label) =>
    new Worker(`/graphiql/${["json", "graphql"].includes(label) ? label : "editor"}.worker.js`, { type: "module" }),
};

function isSubscription({ query, operationName }) {
  try {
    return getOperationAST(parse(query), operationName)?.operation === "subscription";
  } catch {
    return false;
  }
}

async function fetcher(request, { headers = {} } = {}) {
  if (isSubscription(request)) return createClient({ url: "/graphql", headers }).iterate(request);
  const init = { method: "POST", headers: { ...headers, "content-type": "application/json" } };
  return (await fetch("/graphql", { ...init, body: JSON.stringify(request) })).json();
}

createRoot(document.getElementById("graphiql")).render(createElement(GraphiQL, { fetcher, defaultQuery: WELCOME }));
