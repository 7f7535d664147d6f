import { existsSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./checkout.mjs";

/** @typedef {import("./checkout.mjs").Step} Step */

const CODE = ["apps", "packages", "workflows", "library", "prisma/schema", "package-lock.json", "scripts"];

/** @type {Step} */
export const install = {
  name: "install",
  doing: "Installing dependencies",
  inputs: ["package-lock.json"],
  outputs: [],
  npm: [
    existsSync(join(ROOT, "node_modules", ".package-lock.json")) ? "install" : "ci",
    "--include=dev",
    "--no-audit",
    "--no-fund",
  ],
};

/** @type {Step} */
const databaseClient = {
  name: "database-client",
  doing: "Generating the database client",
  inputs: ["prisma/schema", "package-lock.json"],
  outputs: ["packages/store/src/generated"],
  npm: ["run", "-s", "generate"],
};

/** @type {Step} */
const clientTypes = {
  name: "client-types",
  doing: "Generating the client's types",
  inputs: ["schema.graphql", "package-lock.json"],
  outputs: ["packages/client/src/generated"],
  npm: ["run", "-s", "generate", "-w", "packages/client"],
};

/** @type {Step} */
const graphiql = {
  name: "graphiql",
  doing: "Building GraphiQL",
  inputs: ["apps/api/scripts", "apps/api/graphiql", "package-lock.json"],
  outputs: ["apps/api/build/graphiql"],
  npm: ["run", "-s", "build", "-w", "apps/api"],
};

/** @type {Step} */
const bundle = {
  name: "bundle",
  doing: "Building the command, the server and the native kernels",
  inputs: CODE,
  outputs: ["dist/main.js"],
  npm: ["run", "-s", "bundle"],
};

/** @type {Step} */
const web = {
  name: "web",
  doing: "Building the web app",
  // The script builds only if a file that the pages import has changed.
  inputs: ["apps/web", "packages", "schema.graphql", "package-lock.json"],
  outputs: ["apps/web/build"],
  npm: ["run", "-s", "build", "-w", "apps/web"],
};

/** @type {Step} */
const declarations = {
  name: "declarations",
  doing: "Writing the library's types",
  inputs: CODE,
  outputs: ["dist/types/library/index.d.ts"],
  npm: ["run", "-s", "declarations"],
};

/**
 * What each use of a checkout needs, in order.
 * @type {Record<string, Step[]>}
 */
export const NEEDS = {
  command: [install, databaseClient, bundle],
  engine: [install, databaseClient, clientTypes, bundle],
  server: [install, databaseClient, bundle, graphiql, web],
  package: [install, databaseClient, clientTypes, bundle, graphiql, web, declarations],
};
