// Copies into a folder what the Python package needs of a built checkout: the files that its engine can reach.
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, relative } from "node:path";
import { PRODUCT_VERSION, productPath } from "@aftershock/base/installation";
import { buildNative } from "@aftershock/tensor";
import { build } from "esbuild";

const [folder] = process.argv.slice(2);
const root = productPath();
const require = createRequire(productPath("package.json"));

/** Loaded by name at run time, where no import leads. */
const REQUIRED = ["@tensorflow/tfjs", "@tensorflow/tfjs-backend-wasm", "node-api-headers"];
const WASM = "node_modules/@tensorflow/tfjs-backend-wasm/dist";
const NATIVE = "packages/tensor/native";

function copy(path: string, filter?: (source: string) => boolean): void {
  cpSync(join(root, path), join(folder, path), { recursive: true, dereference: true, filter });
}

async function reachedFrom(entryPoints: string[]): Promise<string[]> {
  const { metafile } = await build({
    entryPoints,
    absWorkingDir: root,
    bundle: true,
    platform: "node",
    format: "esm",
    splitting: true,
    // Node's own resolution, without esbuild's "module" condition.
    conditions: [],
    tsconfigRaw: {},
    preserveSymlinks: true,
    ignoreAnnotations: true,
    write: false,
    metafile: true,
    outdir: folder,
    logLevel: "error",
  });
  return Object.keys(metafile.inputs);
}

/** The modules that these files start as processes or threads, which they name by their sources. */
function childrenOf(files: string[]): string[] {
  const bundles = files.filter((file) => file.startsWith("dist/"));
  const names = bundles.flatMap(
    (file) => readFileSync(join(root, file), "utf8").match(/[\w-]+\.entry(?=\.ts")/g) ?? [],
  );
  return names.map((name) => `dist/${name}.js`);
}

/** The manifests and licences in a file's folder and those above it. */
function manifestsOf(file: string): string[] {
  const above = dirname(file);
  if (!above.includes("node_modules")) return [];
  const own = readdirSync(join(root, above)).filter((name) => /^(package\.json$|licen[cs]e|notice)/i.test(name));
  return [...own.map((name) => join(above, name)), ...manifestsOf(above)];
}

const files = new Set<string>();
let entries = ["dist/engine.entry.js", "dist/index.js", ...REQUIRED.map((name) => require.resolve(name))];
while (entries.length > 0) {
  const reached = await reachedFrom(entries);
  for (const file of reached) files.add(file);
  entries = [...new Set(childrenOf(reached))].filter((child) => !files.has(child));
}
const oneInEachFolder = new Map([...files].map((file) => [dirname(file), file])).values();
for (const path of new Set([...files, ...[...oneInEachFolder].flatMap(manifestsOf), "LICENSE"])) copy(path);
for (const name of readdirSync(join(root, WASM))) if (name.endsWith(".wasm")) copy(join(WASM, name));
copy("node_modules/node-api-headers/include");
copy(NATIVE, (source) => basename(source) !== "build");

// With no compiler the engine still works, on a slower back end, and it says so.
const kernels = await buildNative().catch(() => undefined);
if (kernels && existsSync(kernels)) cpSync(kernels, join(folder, NATIVE, "build", basename(kernels)));

const manifest = { name: "aftershock", version: PRODUCT_VERSION, type: "module", private: true };
writeFileSync(join(folder, "package.json"), JSON.stringify(manifest));
console.log(`Copied ${files.size} modules to ${relative(process.cwd(), folder)}.`);
