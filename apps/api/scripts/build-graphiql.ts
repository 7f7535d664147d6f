import { rm } from "node:fs/promises";
import { productPath } from "@aftershock/base/installation";
import { build } from "esbuild";

const outdir = productPath("apps/api/build/graphiql");

await rm(outdir, { recursive: true, force: true });
await build({
  absWorkingDir: productPath(),
  entryPoints: {
    main: "./apps/api/graphiql/main.js",
    "editor.worker": "monaco-editor/esm/vs/editor/editor.worker.js",
    "json.worker": "monaco-editor/esm/vs/language/json/json.worker.js",
    "graphql.worker": "monaco-graphql/esm/graphql.worker.js",
  },
  outdir,
  bundle: true,
  splitting: true,
  minify: true,
  format: "esm",
  loader: { ".ttf": "file" },
  logLevel: "error",
});
