import "../built-ins";
import { realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError } from "@aftershock/base";
import { kindOfDefinition } from "@aftershock/process";
import { passToChildren, pluginsInEnvironment } from "./plugin-list";
import type { Definition } from "./register";
import { redirectLibraryImports } from "./resolve-library";

const loaded = new Map<string, Promise<Definition[]>>();

/**
 * Runs these plug-in files and those that AFTERSHOCK_PLUGINS names, once each, and registers the models, objectives and
 * detectors that they export. Returns those of `files`, or of all where none is given. Throws an `InputError` that
 * names the file at fault. A plug-in is code with this process's rights, so the paths must never come from a request.
 */
export async function loadPlugins(files: string | readonly string[] = []): Promise<Definition[]> {
  const named = [files].flat().map(locate);
  const paths = [...new Set([...pluginsInEnvironment().map(locate), ...named])];
  if (paths.length === 0) return [];
  redirectLibraryImports();
  const definitions: Definition[] = [];
  for (const path of paths) {
    const loading = loaded.get(path) ?? loadFile(path);
    loaded.set(path, loading);
    const own = await loading;
    if (named.length === 0 || named.includes(path)) definitions.push(...own);
  }
  passToChildren(paths);
  return definitions;
}

function locate(file: string): string {
  const path = resolve(file);
  // A file that is deleted under a running process stays loaded there.
  if (loaded.has(path)) return path;
  if (statSync(path, { throwIfNoEntry: false })?.isFile()) return realpathSync(path);
  throw new InputError(`There is no plug-in file ${path}. Give the path of a JavaScript module, such as model.mjs.`);
}

async function loadFile(path: string): Promise<Definition[]> {
  const { registerFromFile } = await import("./register");
  try {
    const exported: unknown[] = Object.values(await import(pathToFileURL(path).href)).flat();
    const definitions = [...new Set(exported)].filter((value): value is Definition => Boolean(kindOfDefinition(value)));
    if (definitions.length === 0) {
      throw new InputError(
        "It exports nothing that defineModel, defineNeuralModel, defineObjective or defineDetector returned.",
      );
    }
    registerFromFile(definitions);
    return definitions;
  } catch (error) {
    throw new InputError(`The plug-in ${path} cannot be loaded. ${describeFailure(error, path)}`, { cause: error });
  }
}

/** A fault in the plug-in's own code is told with its kind and, where the stack has it, its line. */
function describeFailure(error: unknown, path: string): string {
  if (error instanceof InputError) return error.message;
  const frame = error instanceof Error ? error.stack?.split(`${pathToFileURL(path).href}:`)[1] : undefined;
  const line = Number.parseInt(frame ?? "", 10);
  return Number.isNaN(line) ? String(error) : `Line ${line}: ${String(error)}`;
}
