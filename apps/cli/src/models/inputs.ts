import { readFile, stat } from "node:fs/promises";
import { InputError } from "@aftershock/base";
import type { EventData } from "@aftershock/events";
import { type FittedModel, loadModel } from "@aftershock/inference";
import { attributeOptionOf } from "@aftershock/process";
import { type DataFlags, loadData } from "../data/data-flags";

const LARGEST_MODEL_FILE = 2 ** 31 - 1;

export async function readModelBytes(path: string): Promise<Uint8Array> {
  const file = await stat(path).catch(() => undefined);
  if (!file) throw new InputError(`There is no model file ${path}. Make one with "aftershock fit DATA --out FILE".`);
  if (file.isDirectory() || file.size > LARGEST_MODEL_FILE) {
    throw new InputError(`${path} is not a model file. The model comes before the data on the command line.`);
  }
  return readFile(path);
}

export async function openModel(path: string): Promise<FittedModel> {
  return loadModel(await readModelBytes(path), path);
}

/** Reads DATA for a model: unless the flags say otherwise, dates are read in the model's zone and counted in its unit, and its attributes are read. */
export function loadDataFor({ clock, attributes }: FittedModel, path: string, given: DataFlags): Promise<EventData> {
  const flags = attributes ? { ...given, attribute: attributeOptionOf(attributes, given.attribute) } : given;
  if (clock.kind !== "date") return loadData(path, flags, true);
  const calendar = { timeUnit: flags.timeUnit ?? clock.unit, timezone: flags.timezone ?? clock.zone };
  return loadData(path, { ...flags, ...calendar }, true);
}
