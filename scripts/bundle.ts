// Bundles the command, the library and the workflows into dist/.
import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { buildWorkflowBundle } from "@aftershock/worker";
import { build } from "tsdown";

const library = { index: "library/index.ts", client: "library/client.ts" };

/** Modules that are started as processes or threads. `entryPoint` finds each by its file's name. */
const children = ["apps", "packages"]
  .flatMap((group) => readdirSync(group).map((workspace) => join(group, workspace)))
  .filter((workspace) => readdirSync(workspace).includes("tsconfig.json"))
  .flatMap((workspace) =>
    readdirSync(join(workspace, "src"), { recursive: true, encoding: "utf8" })
      .filter((file) => file.endsWith(".entry.ts"))
      .map((file) => [basename(file, ".ts"), join(workspace, "src", file)]),
  );
if (new Set(children.map(([name]) => name)).size < children.length)
  throw new Error("Two *.entry.ts files share a name.");

await build({
  config: false,
  logLevel: "error",
  entry: { main: "apps/cli/src/main.ts", ...library, ...Object.fromEntries(children) },
  platform: "node",
  target: "node20",
  fixedExtension: false,
  // Even `--help` loads these libraries, and their many small files would take most of its time.
  deps: { alwaysBundle: [/^@aftershock\//, "zod", "commander", "gql.tada"] },
  dts: false,
  clean: ["dist/*.js"],
});
await buildWorkflowBundle();
