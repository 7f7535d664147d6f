// Runs the tensor package's tests on the build for every instruction set that this CPU has. With --sanitize, the builds
// have the address and undefined-behaviour sanitizers, which needs Linux and g++. Other arguments name the sets to run.
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { parseArgs } from "node:util";
import { productPath } from "@aftershock/base/installation";
import { buildNative, supportedInstructionSets } from "@aftershock/tensor";

const { values, positionals } = parseArgs({ options: { sanitize: { type: "boolean" } }, allowPositionals: true });
const sanitize = values.sanitize ?? false;
const supported = supportedInstructionSets();
const unknown = positionals.find((given) => !supported.some(({ name }) => name === given));
if (unknown) throw new Error(`This CPU runs ${supported.map(({ name }) => name).join(", ")}, but not ${unknown}.`);

// The tests share one process, so the file that switches back ends is left to `npm test`.
const tests = readdirSync(productPath("packages/tensor/src"), { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(".test.ts") && file !== "backend.test.ts")
  .map((file) => `packages/tensor/src/${file}`)
  .concat("intensity-law");

for (const instructionSet of supported.filter(({ name }) => positionals.length === 0 || positionals.includes(name))) {
  process.stdout.write(`\n== ${instructionSet.name}${sanitize ? ", with sanitizers" : ""}\n`);
  await buildNative({ instructionSet, sanitize });
  const env = {
    ...process.env,
    AFTERSHOCK_BACKEND: "native",
    AFTERSHOCK_THREADS: "2",
    AFTERSHOCK_INSTRUCTION_SET: instructionSet.name,
    ...(sanitize && sanitizerSettings()),
  };
  const vitest = [productPath("node_modules/vitest/vitest.mjs"), "run", "--no-isolate", "--maxWorkers=1"];
  const { status } = spawnSync(process.execPath, [...vitest, ...tests], { cwd: productPath(), env, stdio: "inherit" });
  if (status !== 0) process.exitCode = 1;
}

/** Node is not built with the sanitizer, so its run-time library is loaded first, and then the one whose throws it wraps. */
function sanitizerSettings(): NodeJS.ProcessEnv {
  const locate = (file: string): string =>
    execFileSync(process.env.CXX ?? "c++", [`-print-file-name=${file}`], { encoding: "utf8" }).trim();
  return {
    AFTERSHOCK_SANITIZE: "1",
    LD_PRELOAD: ["libasan.so", "libstdc++.so"].map(locate).join(":"),
    // Node frees little at exit, and handles faults itself to bound WebAssembly's memory.
    ASAN_OPTIONS: "detect_leaks=0:handle_segv=0",
  };
}
