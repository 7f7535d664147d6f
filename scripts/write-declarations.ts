// Writes the library's types to dist/types. An installed package has no workspaces, and Node's resolution wants
// extensions, so every import of our own code is rewritten as a relative path.
import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative, resolve } from "node:path";
import { productPath } from "@aftershock/base/installation";

const require = createRequire(import.meta.url);
const types = productPath("dist/types");
const visited = new Set<string>();

/** The module, as a path from the root with no extension, that an import in `importer` names. */
function moduleOf(specifier: string, importer: string): string {
  const isWorkspace = specifier.startsWith("@aftershock/");
  const path = isWorkspace ? require.resolve(specifier) : resolve(productPath(dirname(importer)), specifier);
  const module = relative(productPath(), path).replace(/\.[jt]s$/, "");
  return existsSync(productPath(module, "index.ts")) ? join(module, "index") : module;
}

function rewrite(module: string): void {
  if (visited.has(module)) return;
  visited.add(module);
  const file = join(types, `${module}.d.ts`);
  // tsc emits nothing for a source that is itself a declaration file.
  if (!existsSync(file)) {
    mkdirSync(dirname(file), { recursive: true });
    copyFileSync(productPath(`${module}.d.ts`), file);
  }
  const imports = /(?<=from |import\(|import )["']((?:\.|@aftershock\/)[^"']*)["']/g;
  const text = readFileSync(file, "utf8").replace(imports, (_, specifier: string) => {
    const target = moduleOf(specifier, module);
    rewrite(target);
    return JSON.stringify(`./${relative(dirname(module), target).replaceAll("\\", "/")}.js`);
  });
  writeFileSync(file, text);
}

rmSync(types, { recursive: true, force: true });
execFileSync(process.execPath, [require.resolve("typescript/bin/tsc"), "-p", productPath("library")], {
  stdio: "inherit",
});
for (const entry of ["library/index", "library/client"]) rewrite(entry);
