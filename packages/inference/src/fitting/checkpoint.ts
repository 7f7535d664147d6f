import { InputError } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import type { ModelState } from "@aftershock/process";
import { fingerprint, scoredEvents } from "@aftershock/process";
import type { ResolvedFitRequest } from "./fit-request";
import { readStateFile, writeStateFile } from "./state-file";

/** What tells one fit from another, so that a checkpoint is never resumed under other options or on other data. */
export function fitIdentity(request: ResolvedFitRequest, train: EventLog): string {
  return JSON.stringify([request, train.marks, fingerprint(scoredEvents(train), train.marks)]);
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
