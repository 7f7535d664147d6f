// Plain JavaScript, because it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

const STAMPS = join(ROOT, "node_modules", ".cache", "aftershock");
const NOT_SOURCE =
  /^(node_modules|dist|build|generated|fixtures|out|__pycache__|.*-env\.d\.ts|\..*|.*\.(test\.ts|tsbuildinfo))$/;
const NO_TELEMETRY = { NEXT_TELEMETRY_DISABLED: "1", TURBO_TELEMETRY_DISABLED: "1", CHECKPOINT_DISABLE: "1" };

/**
 * @typedef {object} Step
 * @property {string} name
 * @property {string} doing What the user is told while it runs.
 * @property {string[]} inputs Files and folders, from the root.
 * @property {string[]} outputs
 * @property {string[]} npm The arguments of the npm command that makes the outputs.
 */

/**
 * Runs a step unless its inputs are as they were when it last succeeded. Its output goes to standard error, so that
 * a command's JSON stays alone on standard output.
 * @param {Step} step
 * @returns {void}
 */
export function refresh(step) {
  const stamp = join(STAMPS, step.name);
  const isBuilt = [stamp, ...step.outputs.map((output) => join(ROOT, output))].every(existsSync);
  const fingerprint = fingerprintOf(step.inputs);
  if (isBuilt && readFileSync(stamp, "utf8") === fingerprint) return;
  process.stderr.write(`${step.doing}…\n`);
  npm(step.npm);
  record(step, fingerprint);
}

/**
 * Notes that a step's outputs match its inputs.
 * @param {Step} step
 * @param {string} [fingerprint]
 * @returns {void}
 */
export function record(step, fingerprint = fingerprintOf(step.inputs)) {
  mkdirSync(STAMPS, { recursive: true });
  writeFileSync(join(STAMPS, step.name), fingerprint);
}

/**
 * @param {string[]} args
 * @returns {void}
 */
function npm(args) {
  const { status } = spawnSync("npm", args, {
    cwd: ROOT,
    stdio: ["ignore", 2, 2],
    shell: process.platform === "win32",
    env: { ...process.env, ...NO_TELEMETRY, AFTERSHOCK_BUILDING: "1" },
  });
  if (status === 0) return;
  process.stderr.write(`"npm ${args.join(" ")}" failed; its output is above.\n`);
  process.exit(status ?? 1);
}

/**
 * @param {string[]} inputs
 * @returns {string}
 */
function fingerprintOf(inputs) {
  const hash = createHash("sha1");
  /** @type {(path: string) => void} */
  const visit = (path) => {
    if (!statSync(join(ROOT, path)).isDirectory()) hash.update(path).update(readFileSync(join(ROOT, path)));
    else for (const name of readdirSync(join(ROOT, path)).sort()) if (!NOT_SOURCE.test(name)) visit(join(path, name));
  };
  for (const input of inputs) visit(input);
  return hash.digest("hex");
}
