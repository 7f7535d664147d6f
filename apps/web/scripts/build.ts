import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { constants, getPriority, setPriority } from "node:os";
import { join, relative } from "node:path";
import { setTimeout } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { productPath } from "@aftershock/base/installation";
import { build as bundle, type Plugin } from "esbuild";

const app = productPath("apps/web");
const lock = join(app, ".build-lock");
const exported = join(app, "out");
const served = join(app, "build");
const STAMP = "sources.sha256";

function filesUnder(folder: string): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}

/** Stops at libraries, whose versions package.json gives. */
const ownCodeOnly: Plugin = {
  name: "own-code-only",
  setup({ onResolve }) {
    onResolve({ filter: /^[^.]|\.css$/ }, ({ path, kind }) =>
      kind === "entry-point" || path.startsWith("@aftershock/") ? undefined : { external: true },
    );
  },
};

/** The files of the app and of other workspaces that the pages import, however indirectly. */
async function importedFiles(): Promise<string[]> {
  const { metafile } = await bundle({
    entryPoints: filesUnder(join(app, "src/pages")),
    absWorkingDir: app,
    bundle: true,
    splitting: true,
    format: "esm",
    outdir: "out",
    write: false,
    metafile: true,
    plugins: [ownCodeOnly],
  });
  return Object.keys(metafile.inputs).map((file) => join(app, file));
}

async function hashSources(): Promise<string> {
  const hash = createHash("sha256");
  const sources = [...filesUnder(join(app, "src")), ...filesUnder(join(app, "public")), join(app, "next.config.ts")];
  const imported = (await importedFiles()).sort();
  for (const file of new Set([...sources, ...imported, productPath("package.json")])) {
    if (!file.endsWith(".test.ts")) hash.update(relative(app, file)).update(readFileSync(file));
  }
  return hash.digest("hex");
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Waits for any other build to end. The lock of a build that was killed is taken over. */
async function takeLock(): Promise<void> {
  for (;;) {
    try {
      writeFileSync(lock, String(process.pid), { flag: "wx" });
      process.once("exit", () => rmSync(lock, { force: true }));
      return;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
      await setTimeout(500);
      if (existsSync(lock) && !isAlive(Number(readFileSync(lock, "utf8")))) rmSync(lock, { force: true });
    }
  }
}

/** Builds beside the served folder and swaps at the end, so that a running server never sees half an app. */
function build(sources: string): void {
  setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL / 2));
  const next = createRequire(import.meta.url).resolve("next/dist/bin/next");
  const env = { ...process.env, NODE_ENV: "production" as const, NEXT_TELEMETRY_DISABLED: "1" };
  const result = spawnSync(process.execPath, [next, "build"], { cwd: app, env, encoding: "utf8" });
  if (result.status !== 0) {
    console.error(`The web app did not build.\n${result.stdout}${result.stderr}`);
    process.exit(1);
  }
  for (const file of filesUnder(exported)) {
    if (/\.(js|css)$/.test(file)) writeFileSync(`${file}.gz`, gzipSync(readFileSync(file)));
  }
  writeFileSync(join(exported, STAMP), sources);
  rmSync(served, { recursive: true, force: true });
  renameSync(exported, served);
}

await takeLock();
const sources = await hashSources();
if (!existsSync(join(served, STAMP)) || readFileSync(join(served, STAMP), "utf8") !== sources) {
  build(sources);
}
