import { execFile } from "node:child_process";
import { createHash, randomUUID } from "node:crypto";
import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { basename, join } from "node:path";
import { promisify } from "node:util";
import { cachePath, productPath } from "@aftershock/base/installation";
import { lock } from "./build-lock";
import { chooseInstructionSet, type InstructionSet } from "./instruction-set";

export interface BuildOptions {
  instructionSet?: InstructionSet;
  /** Adds the address and undefined-behaviour sanitizers. Default: whether `AFTERSHOCK_SANITIZE` is set. */
  sanitize?: boolean;
  /** Where builds are looked for, and kept in the first that can be written. Default: the package, the user's cache. */
  folders?: string[];
}

/** One source file and the name of its object, which holds a hash of all that the object depends on. */
interface Unit {
  source: string;
  object: string;
}

const SOURCES = productPath("packages/tensor/native");
const STALE_AFTER_MS = 7 * 24 * 3600 * 1000;
const COMMON_FLAGS = [
  "-std=c++17",
  "-fPIC",
  "-pthread",
  "-fvisibility=hidden",
  "-fno-math-errno",
  "-ffp-contract=fast",
];
const SANITIZER_FLAGS = ["-O1", "-g1", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"];

/**
 * Compiles the addon unless a build of these very sources exists, and returns its path. Nothing is downloaded, only
 * changed files are compiled, and any number of processes may call this at once.
 *
 * @throws Error saying what to install, if there is no working compiler.
 */
export async function buildNative(options: BuildOptions = {}): Promise<string> {
  const {
    instructionSet = chooseInstructionSet(),
    sanitize = Boolean(process.env.AFTERSHOCK_SANITIZE),
    folders = [join(SOURCES, "build"), cachePath("native")],
  } = options;
  const flags = [...COMMON_FLAGS, ...instructionSet.compilerFlags, ...(sanitize ? SANITIZER_FLAGS : ["-O2"])];
  const units = listUnits(flags);
  const name = `kernels-${instructionSet.name}-${digest(units.map(({ object }) => object))}.node`;
  const built = folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
  if (built) return built;

  if (process.platform === "win32") throw new Error("the native kernels do not build on Windows. Run under WSL.");
  const folder = folders.find(isWritable);
  if (!folder) throw new Error(`the native kernels cannot be built, since ${folders.join(" and ")} are read-only.`);
  const addon = join(folder, name);
  const unlock = await lock(join(folder, `${instructionSet.name}.lock`));
  try {
    if (existsSync(addon)) return addon;
    await compileMissing(units, flags, folder);
    const linkFlags =
      process.platform === "darwin" ? ["-bundle", "-undefined", "dynamic_lookup"] : ["-shared", "-Wl,-z,nodelete"];
    await runCompiler([...flags, ...linkFlags, ...units.map(({ object }) => join(folder, object))], addon);
    removeStale(folder, units);
    return addon;
  } finally {
    unlock();
  }
}

function listUnits(flags: string[]): Unit[] {
  const files = ["", "kernels", "ops"].flatMap((folder) =>
    readdirSync(join(SOURCES, folder))
      .filter((file) => /\.(cpp|h)$/.test(file))
      .sort()
      .map((file) => join(SOURCES, folder, file)),
  );
  const texts = new Map(files.map((file) => [basename(file), readFileSync(file, "utf8")]));
  const withIncludes = (file: string): string[] => {
    const text = texts.get(basename(file)) ?? "";
    return [text, ...[...text.matchAll(/^#include "(.+)"/gm)].flatMap((match) => withIncludes(match[1]))];
  };
  return files
    .filter((file) => file.endsWith(".cpp"))
    .map((source) => {
      const hash = digest([process.platform, process.arch, ...flags, ...withIncludes(source)]);
      return { source, object: `${basename(source, ".cpp")}-${hash}.o` };
    });
}

async function compileMissing(units: Unit[], flags: string[], folder: string): Promise<void> {
  const { include_dir: headers } = createRequire(productPath("package.json"))("node-api-headers");
  const queue = units.filter(({ object }) => !existsSync(join(folder, object)));
  const drain = async (): Promise<void> => {
    for (let unit = queue.pop(); unit; unit = queue.pop()) {
      await runCompiler([...flags, "-I", SOURCES, "-I", headers, "-c", unit.source], join(folder, unit.object));
    }
  };
  const outcomes = await Promise.allSettled(Array.from({ length: Math.min(availableParallelism(), 8) }, drain));
  for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
}

/** The output appears under its name only when it is whole, so an interrupted build leaves nothing that looks done. */
async function runCompiler(args: string[], output: string): Promise<void> {
  const compilers = process.env.CXX ? [process.env.CXX] : ["c++", "g++", "clang++"];
  const partial = `${output}.${randomUUID()}.partial`;
  for (const compiler of compilers) {
    try {
      await promisify(execFile)(compiler, [...args, "-o", partial], { maxBuffer: 1 << 26 });
      renameSync(partial, output);
      return;
    } catch (error) {
      rmSync(partial, { force: true });
      const { code, stderr = "" } = error as { code?: unknown; stderr?: string };
      if (code === "ENOENT") continue;
      const cause = stderr.split("\n").find((line) => line.includes("error")) ?? (stderr.trim() || `exit ${code}`);
      throw new Error(`${compiler} could not build the native kernels (${cause}). It must support C++17.`);
    }
  }
  throw new Error(
    `no C++ compiler was found (tried ${compilers.join(", ")}). Install g++ or clang, or name one in CXX; ` +
      "the kernels are then built on the next run.",
  );
}

function removeStale(folder: string, units: Unit[]): void {
  const current = new Set(units.map(({ object }) => object));
  for (const file of readdirSync(folder)) {
    const modified = statSync(join(folder, file), { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (!current.has(file) && Date.now() - modified > STALE_AFTER_MS) rmSync(join(folder, file), { force: true });
  }
}

function isWritable(folder: string): boolean {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function digest(parts: string[]): string {
  return createHash("sha256").update(parts.join("\0")).digest("hex").slice(0, 16);
}
