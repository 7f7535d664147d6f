import { execFile } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { promisify } from "node:util";
import { productPath } from "@aftershock/base/installation";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startTestServer, type TestServer } from "../../apps/cli/src/testing";

const pages = [
  "README.md",
  ...readdirSync(productPath("docs"), { recursive: true, encoding: "utf8" }).map((page) => `docs/${page}`),
]
  .filter((page) => page.endsWith(".md"))
  .map((page) => ({ page, text: readFileSync(productPath(page), "utf8") }));

function blocksOf(text: string, language: string): string[] {
  return [...text.matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\`$`, "gm"))].map((match) => match[1]);
}

test.each(pages)("the links of $page lead somewhere", ({ page, text }) => {
  const targets = [...text.matchAll(/\]\((?!https?:)([^)#\s]+)[^)]*\)/g)].map((match) => match[1]);
  expect(targets.filter((target) => !existsSync(productPath(dirname(page), target)))).toEqual([]);
});

// Blocks marked `sh` and `js` run, in a folder that holds the examples. Those marked `console` need more than that.
describe("the manual's commands", () => {
  const root = mkdtempSync(join(tmpdir(), "aftershock manual "));
  let server: TestServer;
  let env: NodeJS.ProcessEnv;

  beforeAll(async () => {
    mkdirSync(join(root, "node_modules/.bin"), { recursive: true });
    symlinkSync(productPath(), join(root, "node_modules/aftershock"));
    symlinkSync(productPath("dist/main.js"), join(root, "node_modules/.bin/aftershock"));
    server = await startTestServer({ args: ["--engine", "embedded"] });
    env = {
      ...process.env,
      PATH: `${join(root, "node_modules/.bin")}${delimiter}${process.env.PATH}`,
      XDG_CONFIG_HOME: join(root, "config"),
      AFTERSHOCK_URL: server.url,
      AFTERSHOCK_TOKEN: (await server.addUser("reader@example.org")).token,
    };
  });

  afterAll(async () => {
    await server?.stop();
    rmSync(root, { recursive: true, force: true });
  });

  const runnable = pages.filter(({ text }) => blocksOf(text, "(?:sh|js)").length > 0);
  test.each(runnable)("run on $page", { timeout: 600_000 }, async ({ text }) => {
    const cwd = mkdtempSync(join(root, "page-"));
    cpSync(productPath("examples"), join(cwd, "examples"), { recursive: true });
    writeFileSync(join(cwd, "page.mjs"), blocksOf(text, "js").join("\n"));
    const script = `${blocksOf(text, "sh").join("\n")}\nnode page.mjs\necho finished`;
    const { stdout } = await promisify(execFile)("bash", ["-e", "-c", script], { cwd, env, maxBuffer: 2 ** 28 });
    expect(stdout).toMatch(/finished\n$/);
  });
});
