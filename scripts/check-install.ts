// Installs the package outside the checkout, in a path with spaces, and uses it as a stranger would.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { productPath } from "@aftershock/base/installation";

const { values: flags } = parseArgs({
  options: {
    from: { type: "string", default: "tarball" },
    node: { type: "string" },
    "no-compiler": { type: "boolean" },
    keep: { type: "boolean" },
  },
});

const CONSUMER = `
import { findChangePoints, fit, readData } from "aftershock";
import { Client } from "aftershock/client";

const data = await readData("node_modules/aftershock/examples/data/earthquakes.csv");
const { summary } = await fit(data, { model: "hawkes" });
const score: number | undefined = summary.metrics.test?.logLikelihood;
// @ts-expect-error A seed is a number, so this compiles only while the types are real.
const wrong: Parameters<typeof fit>[1] = { seed: "one" };
if (!Number.isFinite(score) || !wrong || !Client) throw new Error("The library gave no score.");
console.log("library:", score, (await findChangePoints(data.log)).segments.length, "segment(s)");
`;

const LAWS = `
import { checkModelLaws } from "aftershock";
import model from "./node_modules/aftershock/examples/plugins/gamma-renewal.mjs";

console.log("plug-in:", (await checkModelLaws(model)).length, "laws kept");
`;

const folder = mkdtempSync(join(tmpdir(), "aftershock install "));
const inherited = Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_)|INIT_CWD)/i.test(name));
const env = {
  ...Object.fromEntries(inherited),
  PATH: [join(folder, "node_modules/.bin"), process.env.PATH].join(delimiter),
  ...(flags["no-compiler"] && { CXX: join(folder, "no-compiler"), XDG_CACHE_HOME: join(folder, "cache") }),
};

function run(command: string, args: string[], cwd = folder): string {
  return execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }).trim();
}

function source(): string {
  if (flags.from === "git") return `git+${pathToFileURL(productPath()).href}`;
  return join(folder, run("npm", ["pack", "--silent", "--pack-destination", folder], productPath()));
}

/** The example is copied to where "aftershock" does not resolve, as a user's own plug-in may be. */
function checkPlugin(): void {
  const elsewhere = mkdtempSync(join(tmpdir(), "aftershock plug-in "));
  try {
    const plugin = join(elsewhere, "model.mjs");
    copyFileSync(join(folder, PLUGIN), plugin);
    const fitted = run("aftershock", ["fit", EXAMPLE, "--plugin", plugin, ...PLUGIN_FIT, "--json"]);
    if (!(JSON.parse(fitted).parameters.shape > 0)) throw new Error("The plug-in's model gave no shape.");
  } finally {
    rmSync(elsewhere, { recursive: true });
  }
  writeFileSync(join(folder, "laws.js"), LAWS);
  console.log(run("node", ["laws.js"]));
}

async function checkServer(): Promise<void> {
  const data = ["--data-dir", "the data", "--json"];
  const server = spawn("aftershock", ["serve", "--port", "0", "--plugin", PLUGIN, ...data], {
    cwd: folder,
    env,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const ended = once(server, "exit");
  try {
    const [printed] = await Promise.race([once(server.stdout, "data"), ended.then(() => ["The server ended."])]);
    const { url, engine } = JSON.parse(String(printed));
    for (const path of ["/healthz", "/sign-in", "/graphiql/main.js"]) {
      if (!(await fetch(url + path)).ok) throw new Error(`${path} is not served.`);
    }
    const { token } = JSON.parse(run("aftershock", ["admin", "add-user", "reader@example.org", ...data]));
    Object.assign(env, { AFTERSHOCK_URL: url, AFTERSHOCK_TOKEN: token });
    const ask = (...args: string[]): { id: string; status?: string } =>
      JSON.parse(run("aftershock", [...args, "--json"]));
    const project = ask("projects", "create", "Installed");
    const dataset = ask("datasets", "upload", EXAMPLE, "--project", project.id);
    for (const fit of [QUICK_FIT, PLUGIN_FIT]) {
      const { status } = ask("runs", "start", "--dataset", dataset.id, ...fit, "--wait");
      if (status !== "SUCCEEDED") throw new Error(`The run of ${fit[1]} ended as ${status}.`);
      console.log("serve:", engine, fit[1], status);
    }
  } finally {
    server.kill();
    await ended;
  }
}

const EXAMPLE = "node_modules/aftershock/examples/data/earthquakes.csv";
const QUICK_FIT = ["--model", "hhp", "--set", "epochs=2"];
const PLUGIN = "node_modules/aftershock/examples/plugins/gamma-renewal.mjs";
const PLUGIN_FIT = ["--model", "gamma-renewal"];

try {
  writeFileSync(join(folder, "package.json"), JSON.stringify({ private: true, type: "module" }));
  const packages = [source(), "@types/node@20", ...(flags.node ? [`node@${flags.node}`] : [])];
  run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", "--loglevel=error", ...packages]);
  console.log("node:", run("node", ["--version"]));
  console.log("fit:", JSON.parse(run("aftershock", ["fit", EXAMPLE, ...QUICK_FIT, "--json"])).backend);
  writeFileSync(join(folder, "use.ts"), CONSUMER);
  const options = ["--strict", "--skipLibCheck", "--module", "nodenext", "--target", "es2023", "--types", "node"];
  run(process.execPath, [productPath("node_modules/typescript/bin/tsc"), ...options, "use.ts"]);
  console.log(run("node", ["use.js"]));
  checkPlugin();
  await checkServer();
} finally {
  if (flags.keep) console.log("kept:", folder);
  else rmSync(folder, { recursive: true, force: true });
}
