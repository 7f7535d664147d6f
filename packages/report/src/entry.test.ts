import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { expect, test } from "vitest";

test("the main entry runs in a browser, and loads no library for drawing", async () => {
  const entryPoints = [fileURLToPath(new URL("index.ts", import.meta.url))];
  const { metafile } = await build({ entryPoints, bundle: true, platform: "browser", write: false, metafile: true });
  const [{ inputs }] = Object.values(metafile.outputs);
  const libraries = Object.keys(inputs).flatMap((file) => /node_modules\/([^/]+)/.exec(file)?.[1] ?? []);
  expect([...new Set(libraries)]).toEqual([]);
});
