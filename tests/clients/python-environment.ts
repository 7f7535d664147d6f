import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { cachePath, productPath } from "@aftershock/base/installation";

const run = promisify(execFile);

/** An interpreter that has the Python package, installed by pip as a user would. It is kept until the package changes. */
export async function pythonWithClient(): Promise<string> {
  const folder = productPath("packages/python");
  const sources = readdirSync(join(folder, "src/aftershock")).filter((name) => /\.(py|typed)$/.test(name));
  const manifest = digest([productPath(), readFileSync(join(folder, "pyproject.toml"))]);
  const files = [
    ...sources.map((name) => join(folder, "src/aftershock", name)),
    ...["dist/engine.entry.js", "scripts/pack-engine.ts"].map((path) => productPath(path)),
  ];
  const code = digest(files.flatMap((file) => [file, readFileSync(file)]));
  return installed(`python-tests-${manifest}`, code, [`${folder}[test]`]);
}

/** An interpreter that has the packages of a requirements file. It is kept until the file changes. */
export function pythonWith(requirements: string): Promise<string> {
  const pins = digest([readFileSync(requirements)]);
  return installed(`python-${pins}`, pins, ["--requirement", requirements]);
}

/** `code` stands for what is installed, and pip runs again when it differs. */
async function installed(name: string, code: string, packages: string[]): Promise<string> {
  const environment = cachePath(name);
  const python = join(environment, "bin/python");
  const stamp = join(environment, "installed");
  if (existsSync(python) && existsSync(stamp) && readFileSync(stamp, "utf8") === code) return python;
  await run("python3", ["-m", "venv", environment]);
  await run(python, ["-m", "pip", "install", "--quiet", "--no-compile", ...packages]);
  writeFileSync(stamp, code);
  return python;
}

function digest(parts: (string | Buffer)[]): string {
  return parts
    .reduce((hash, part) => hash.update(part), createHash("sha256"))
    .digest("hex")
    .slice(0, 16);
}
