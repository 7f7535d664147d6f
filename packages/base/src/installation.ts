import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const here = fileURLToPath(import.meta.url);
const product = findProduct(dirname(here));

/** The version in the root package.json. */
export const PRODUCT_VERSION: string = product.version;

/** False when running from the TypeScript sources, true when running from the bundle in dist/. */
export const IS_BUNDLED: boolean = !here.endsWith(".ts");

/** A path under the product's root, which is the checkout or the installed package. */
export function productPath(...segments: string[]): string {
  return join(product.root, ...segments);
}

/** A path under the user's cache folder, for what can be fetched or built again. */
export function cachePath(...segments: string[]): string {
  const cache = process.env.XDG_CACHE_HOME || process.env.LOCALAPPDATA || join(homedir(), ".cache");
  return join(cache, "aftershock", ...segments);
}

/**
 * How to start a module as a child process or a thread. `source` is its path from the root, and must be the command
 * itself or end in `.entry.ts`: the build gives each such file a bundle of its own.
 */
export function entryPoint(source: string): { path: string; execArgv: string[] } {
  if (IS_BUNDLED) return { path: productPath("dist", bundleName(source)), execArgv: [] };
  const loader = pathToFileURL(productPath("node_modules/tsx/dist/loader.mjs")).href;
  return { path: productPath(source), execArgv: ["--import", loader] };
}

function bundleName(source: string): string {
  return source.replace(/^.*\//, "").replace(/\.ts$/, ".js");
}

function findProduct(folder: string): { root: string; version: string } {
  const manifest = join(folder, "package.json");
  if (existsSync(manifest)) {
    const { name, version } = JSON.parse(readFileSync(manifest, "utf8"));
    if (name === "aftershock") return { root: folder, version };
  }
  if (dirname(folder) === folder) throw new Error(`No aftershock package.json lies above ${here}.`);
  return findProduct(dirname(folder));
}
