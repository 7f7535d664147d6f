import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { cachePath, IS_BUNDLED, productPath } from "@aftershock/base/installation";
import { bundleWorkflowCode, DefaultLogger } from "@temporalio/worker";

const SOURCES = productPath("workflows/src");
const BUILT = productPath("dist/workflows.bundle.js");

/** Bundles the workflows for Temporal's sandbox. The build calls it, because a release has no sources to bundle. */
export async function writeWorkflowBundle(target: string = BUILT): Promise<void> {
  const workflowsPath = join(SOURCES, "temporal.ts");
  const { code } = await bundleWorkflowCode({ workflowsPath, logger: new DefaultLogger("ERROR") });
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(`${target}.${process.pid}`, code);
  renameSync(`${target}.${process.pid}`, target);
}

/** The release's bundle; or, when running from the sources, one that is cached until they change. */
export async function workflowBundle(): Promise<{ codePath: string }> {
  if (IS_BUNDLED) return { codePath: BUILT };
  const inputs = readdirSync(SOURCES).filter((name) => name.endsWith(".ts"));
  const hash = createHash("sha256").update(readFileSync(productPath("node_modules/@temporalio/workflow/package.json")));
  for (const name of inputs) hash.update(readFileSync(join(SOURCES, name)));
  const codePath = cachePath("workflows", `${hash.digest("hex").slice(0, 16)}.js`);
  if (!existsSync(codePath)) await writeWorkflowBundle(codePath);
  return { codePath };
}
