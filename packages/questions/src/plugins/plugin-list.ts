import { existsSync } from "node:fs";
import { delimiter } from "node:path";
import { InputError } from "@aftershock/base";
import { z } from "zod";

/** The files that AFTERSHOCK_PLUGINS names: separated as in PATH or by commas, or as a JSON list. */
export function pluginsInEnvironment(): string[] {
  const text = process.env.AFTERSHOCK_PLUGINS?.trim() ?? "";
  if (existsSync(text)) return [text];
  if (!text.startsWith("[")) {
    const files = text.split(delimiter).flatMap((part) => (existsSync(part) ? part : part.split(",")));
    return files.map((file) => file.trim()).filter(Boolean);
  }
  try {
    return z.array(z.string()).parse(JSON.parse(text));
  } catch {
    throw new InputError('AFTERSHOCK_PLUGINS starts with "[", and is not a JSON list of files.');
  }
}

/** Child processes inherit the environment, and so load the same files. JSON holds any character of a path. */
export function passToChildren(files: string[]): void {
  process.env.AFTERSHOCK_PLUGINS = JSON.stringify(files);
}
