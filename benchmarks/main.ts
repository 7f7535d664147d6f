import "@aftershock/questions/built-ins";
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { InputError } from "@aftershock/base";
import { productPath } from "@aftershock/base/installation";
import type { BenchmarkContext, BenchmarkResult } from "./benchmark";

const entryOf = (name: string): string => productPath("benchmarks", name, "index.ts");
const names = readdirSync(productPath("benchmarks")).filter((name) => existsSync(entryOf(name)));

try {
  const [name, ...rest] = process.argv.slice(2);
  if (!names.includes(name)) {
    throw new InputError(`Usage: npm run bench -- ${names.join("|")} [--data DIR] [--json] [--write]`);
  }
  const { data, json, write, ...flags } = parseFlags(rest);
  const { run } = (await import(pathToFileURL(entryOf(name)).href)) as {
    run(context: BenchmarkContext): Promise<BenchmarkResult>;
  };
  const result = await run({
    dataPath: (...segments) => dataPath(data, segments),
    flags,
    log: (message) => process.stderr.write(`${message}\n`),
  });
  process.stdout.write(`${json ? JSON.stringify(result.json, null, 2) : result.markdown}\n`);
  if (write) writeToManual(name, result.markdown);
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  process.stderr.write(`${error.message}\n`);
  process.exitCode = 2;
}

/** `--name value` pairs; a flag with no value is "true". */
function parseFlags(words: string[]): Record<string, string | undefined> {
  const flags: Record<string, string> = {};
  for (const [index, word] of words.entries()) {
    const next = words[index + 1];
    if (word.startsWith("--")) flags[word.slice(2)] = next === undefined || next.startsWith("--") ? "true" : next;
  }
  return flags;
}

function dataPath(folder: string | undefined, segments: string[]): string {
  if (folder === undefined) throw new InputError("This benchmark needs --data DIR, laid out as in docs/benchmarks.md.");
  const path = resolve(process.env.INIT_CWD ?? ".", folder, ...segments);
  if (!existsSync(path)) throw new InputError(`${path} does not exist. docs/benchmarks.md gives the layout of --data.`);
  return path;
}

function writeToManual(name: string, markdown: string): void {
  const block = new RegExp(`(<!-- bench:${name} -->)[^]*?(<!-- /bench -->)`);
  const page = readdirSync(productPath("docs"), { recursive: true, encoding: "utf8" })
    .map((file) => join(productPath("docs"), file))
    .find((file) => file.endsWith(".md") && block.test(readFileSync(file, "utf8")));
  if (!page) throw new InputError(`No page under docs/ has a <!-- bench:${name} --> block.`);
  const text = readFileSync(page, "utf8").replace(block, (_, open, close) => `${open}\n${markdown.trim()}\n${close}`);
  writeFileSync(page, text);
  execFileSync(productPath("node_modules/.bin/biome"), ["format", "--write", page], { cwd: productPath() });
  process.stderr.write(`Wrote ${page}\n`);
}
