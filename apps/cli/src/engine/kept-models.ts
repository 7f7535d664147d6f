import { statSync } from "node:fs";
import type { FittedModel } from "@aftershock/inference";
import { openModel } from "../models/inputs";

const MOST_KEPT = 8;

/** By path and state of the file, the least recently used first. */
const kept = new Map<string, FittedModel>();

/** Opens a model file, unless it is among the latest that were opened and has not changed since. */
export async function openKeptModel(path: string): Promise<FittedModel> {
  const file = statSync(path, { throwIfNoEntry: false });
  const key = JSON.stringify([path, file?.ino, file?.size, file?.ctimeMs]);
  const model = kept.get(key) ?? (await openModel(path));
  kept.delete(key);
  kept.set(key, model);
  if (kept.size > MOST_KEPT) {
    const [[oldestKey, oldest]] = kept;
    kept.delete(oldestKey);
    oldest.process.dispose();
  }
  return model;
}
