import { register } from "node:module";
import { pathToFileURL } from "node:url";
import { IS_BUNDLED, productPath } from "@aftershock/base/installation";

let isRedirected = false;

/**
 * From now on `import … from "aftershock"` gives this running copy of the library, wherever the importing file lies.
 * A second copy would have a registry, a back end and error classes of its own.
 */
export function redirectLibraryImports(): void {
  if (isRedirected) return;
  isRedirected = true;
  const library = pathToFileURL(productPath(IS_BUNDLED ? "dist/index.js" : "library/index.ts")).href;
  const hook = `export const resolve = (name, context, next) =>
    next(name === "aftershock" ? ${JSON.stringify(library)} : name, context);`;
  register(`data:text/javascript,${encodeURIComponent(hook)}`);
}
