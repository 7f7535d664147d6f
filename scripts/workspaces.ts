import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname } from "node:path";
import { productPath } from "@aftershock/base/installation";
import ts from "typescript";

export interface Manifest {
  name: string;
  version: string;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
}

export interface Workspace {
  /** From the root, which is itself ".". */
  folder: string;
  manifest: Manifest;
  /** The packages that it imports, each with whether more than its tests and build scripts do. */
  imports: Map<string, { isShipped: boolean }>;
}

const DEVELOPMENT = /\.test\.ts$|\/(testing|fixtures|scripts|graphiql)\/|\.config\.\w+$/;

/**
 * The models' tests fit through inference, and inference's script that records model files registers the built-in
 * models. To declare these would close a cycle in turbo's graph, so they are left out.
 */
const UNDECLARED_IN_TESTS: Record<string, string> = {
  "@aftershock/models": "@aftershock/inference",
  "@aftershock/inference": "@aftershock/questions",
};

/** The root first, and then each workspace. */
export function readWorkspaces(): Workspace[] {
  const listing = ["ls-files", "--cached", "--others", "--exclude-standard"];
  const files = execFileSync("git", listing, { cwd: productPath(), encoding: "utf8" })
    .split("\n")
    .filter((file) => file && existsSync(productPath(file)));
  const folders = files.filter((file) => /^((apps|packages)\/[^/]+|workflows)\/package\.json$/.test(file)).map(dirname);
  const workspaces = [".", ...folders].map((folder): Workspace => {
    const manifest = JSON.parse(readFileSync(productPath(folder, "package.json"), "utf8"));
    return { folder, manifest, imports: new Map() };
  });

  for (const file of files.filter((each) => /\.([cm]?js|tsx?)$/.test(each))) {
    const { manifest, imports } = workspaces.find(({ folder }) => file.startsWith(`${folder}/`)) ?? workspaces[0];
    for (const name of packagesImportedBy(file).filter((each) => each !== manifest.name)) {
      const isShipped = imports.get(name)?.isShipped || !DEVELOPMENT.test(file);
      if (isShipped || name !== UNDECLARED_IN_TESTS[manifest.name]) imports.set(name, { isShipped });
    }
  }
  return workspaces;
}

function packagesImportedBy(file: string): string[] {
  const text = readFileSync(productPath(file), "utf8");
  return ts
    .preProcessFile(text)
    .importedFiles.map(({ fileName }) => fileName)
    .filter((specifier) => !specifier.startsWith(".") && !isBuiltin(specifier))
    .map((specifier) => specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/"));
}
