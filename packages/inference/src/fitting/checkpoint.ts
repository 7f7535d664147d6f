import { InputError } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import type { ModelState } from "@aftershock/process";
import { fingerprint, scoredEvents } from "@aftershock/process";
import type { ResolvedFitRequest } from "./fit-request";
import type { ModelInputs } from "./inputs";
import { readStateFile, writeStateFile } from "./state-file";

/** What tells one fit from another, so that a checkpoint is never resumed under other options or on other data. */
export function fitIdentity(request: ResolvedFitRequest, train: EventLog, inputs: ModelInputs = {}): string {
  const events = fingerprint(scoredEvents(train), train.marks);
  return JSON.stringify([request, train.marks, events, ...Object.values(inputs)]);
}

export function writeCheckpoint(identity: string, epoch: number, state: ModelState): Uint8Array {
  return writeStateFile("checkpoint", { identity, epoch }, state);
}

/** A checkpoint that cannot be used costs only time, so it draws a warning and not an error. */
export function readCheckpoint(
  identity: string,
  bytes: Uint8Array,
  warn: (message: string) => void,
): { epoch: number; state: ModelState } | undefined {
  try {
    const { fields, state } = readStateFile("checkpoint", bytes);
    if (fields.identity !== identity) throw new InputError("belongs to a fit with other options or data");
    return { epoch: Number(fields.epoch), state };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn(`The checkpoint ${error.message}, so the fit starts from the beginning.`);
    return undefined;
  }
}
