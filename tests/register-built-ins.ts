// Runs before each test file, and gives the built-in models to those that fit in their own process. The rest are
// spared the time of loading them: the command, the API and the worker register the models themselves.
import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { expect } from "vitest";

const file = relative(process.cwd(), expect.getState().testPath ?? "").replaceAll("\\", "/");
const isScience = /^(packages\/(models|inference|changepoints|questions)|benchmarks)\//.test(file);

if (isScience || /"@aftershock\/(process|inference|questions)/.test(readFileSync(file, "utf8"))) {
  await import("@aftershock/questions/built-ins");
}
