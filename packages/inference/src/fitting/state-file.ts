import { createHash } from "node:crypto";
import { InputError } from "@aftershock/base";
import type { ModelState } from "@aftershock/process";
import { arrayBytes, parseJson, readSafetensors, writeSafetensors } from "./safetensors";

/** Raise it when a file that this version writes would be misread by an earlier one. Earlier files must keep opening. */
export const FORMAT_VERSION = 1;
/** Of a file with ends, covariates or attributes, so that earlier releases refuse it and still open the others. */
export const EXTENDED_FORMAT = 2;

/** Model files and checkpoints are both a state and some JSON, in one safetensors file with a checksum. */
export type StateKind = "model" | "checkpoint";

export function writeStateFile(
  kind: StateKind,
  fields: Record<string, unknown>,
  { arrays, facts }: ModelState,
  formatVersion = FORMAT_VERSION,
): Uint8Array {
  const texts = Object.entries({ ...fields, facts }).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, JSON.stringify(value)]],
  );
  const metadata = {
    format: `aftershock-${kind}`,
    formatVersion: String(formatVersion),
    ...Object.fromEntries(texts),
  };
  return writeSafetensors({ arrays, metadata: { ...metadata, sha256: checksum(metadata, arrays) } });
}

/** Throws an `InputError` whose message completes "The file …". */
export function readStateFile(
  kind: StateKind,
  bytes: Uint8Array,
): { fields: Record<string, unknown>; state: ModelState } {
  const { arrays, metadata } = readSafetensors(bytes);
  const { sha256, ...covered } = metadata;
  const { format, formatVersion, facts, ...texts } = covered;
  if (format !== `aftershock-${kind}`) throw new InputError(`is a safetensors file, but not an Aftershock ${kind}`);
  if (Number(formatVersion) > EXTENDED_FORMAT) {
    throw new InputError(`has format ${Number(formatVersion)}, which needs a newer Aftershock than this one`);
  }
  if (sha256 !== checksum(covered, arrays)) throw new InputError("is damaged: its checksum does not match");
  const fields = Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, parseJson(text)]));
  const parsed = parseJson(facts);
  const isRecord = typeof parsed === "object" && parsed !== null && !Array.isArray(parsed);
  return { fields, state: { arrays, ...(isRecord && { facts: parsed as Record<string, unknown> }) } };
}

function checksum(metadata: Record<string, string>, arrays: ModelState["arrays"]): string {
  const hash = createHash("sha256").update(
    JSON.stringify(Object.entries(metadata).sort(([a], [b]) => (a < b ? -1 : 1))),
  );
  for (const [name, bytes] of arrayBytes(arrays)) hash.update(JSON.stringify([name, arrays[name].shape])).update(bytes);
  return hash.digest("hex");
}
