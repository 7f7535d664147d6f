// Runs the fused operations' tests and the model matrix on the `tensorflow` back end. The packages' own install step
// downloads a library from a Google bucket; here their binding is compiled against the one in PyPI's tensorflow-cpu.
import { execFileSync, spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { productPath } from "@aftershock/base/installation";
import { GPU_KERNELS } from "../packages/models/src/testing/gpu-kernels";

const WHEEL = "tensorflow-cpu==2.15.1";
const PACKAGES = ["@tensorflow/tfjs-node", "@tensorflow/tfjs-node-gpu"];
const TESTS = ["packages/tensor/src/ops", "packages/tensor/src/adam", "packages/tensor/src/tape", "law-matrix"];

const { values, positionals } = parseArgs({ options: { environment: { type: "string" } }, allowPositionals: true });
const folder = values.environment
  ? resolve(process.env.INIT_CWD ?? ".", values.environment)
  : mkdtempSync(join(tmpdir(), "aftershock-tensorflow-"));
const modules = join(folder, "node_modules");
const library = join(folder, "wheel", "tensorflow");
const requireFromProduct = createRequire(productPath("package.json"));

try {
  install();
  checkGpuPackage();
  const vitest = ["vitest", "run", ...(positionals.length > 0 ? positionals : TESTS)];
  const env = { ...process.env, NODE_PATH: modules, AFTERSHOCK_BACKEND: "tensorflow" };
  process.exitCode = spawnSync("npx", vitest, { cwd: productPath(), env, stdio: "inherit" }).status ?? 1;
} finally {
  if (!values.environment) rmSync(folder, { recursive: true, force: true });
}

function run(command: string, ...args: string[]): void {
  execFileSync(command, args, { cwd: folder, stdio: "inherit" });
}

function install(): void {
  const bindings = PACKAGES.map((name) => join(modules, name, "lib", "napi-v8", "tfjs_binding.node"));
  if (bindings.every((binding) => existsSync(binding))) return;
  mkdirSync(folder, { recursive: true });
  const { version } = requireFromProduct("@tensorflow/tfjs/package.json");
  const packages = PACKAGES.map((name) => `${name}@${version}`);
  run("npm", "install", "--prefix", folder, "--ignore-scripts", "--no-audit", "--no-fund", ...packages);
  if (!existsSync(library)) {
    // Only the C library and its headers are used, so the wheel need not suit this Python.
    const anyPython = ["--python-version", "3.11", "--only-binary", ":all:", "--no-deps", "--no-compile"];
    run("python3", "-m", "pip", "install", "--quiet", ...anyPython, "--target", dirname(library), WHEEL);
  }
  const sources = join(modules, PACKAGES[0], "binding");
  const built = join(folder, "tfjs_binding.node");
  run(
    process.env.CXX ?? "c++",
    ...["-std=c++17", "-O1", "-w", "-shared", "-fPIC", "-DNODE_GYP_MODULE_NAME=tfjs_binding", "-o", built],
    ...["-I", requireFromProduct("node-api-headers").include_dir, "-I", join(library, "include")],
    ...readdirSync(sources).flatMap((file) => (file.endsWith(".cc") ? join(sources, file) : [])),
    ...["-L", library, "-l:libtensorflow_cc.so.2", "-l:libtensorflow_framework.so.2", `-Wl,-rpath,${library}`],
  );
  for (const binding of bindings) {
    mkdirSync(dirname(binding), { recursive: true });
    copyFileSync(built, binding);
  }
}

/** The ordinary tests hold the models to a list of kernels, and this holds that list to the real package. */
function checkGpuPackage(): void {
  process.env.TF_CPP_MIN_LOG_LEVEL ??= "2";
  const gpu = createRequire(join(folder, "package.json"))(PACKAGES[1]);
  const missing = GPU_KERNELS.filter((name) => !gpu.getKernel(name, "tensorflow"));
  if (missing.length > 0) throw new Error(`${PACKAGES[1]} does not register ${missing.join(", ")}.`);
  process.stdout.write(`${PACKAGES[1]} loads, and registers all ${GPU_KERNELS.length} listed kernels.\n`);
}
