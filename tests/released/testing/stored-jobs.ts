import { createHash } from "node:crypto";
import type { Session } from "@aftershock/cli/testing";
import type { Expectation } from "./expectation";

/** A job in the release's `jobs.backup`. */
export interface StoredJob {
  id: string;
  title: string;
  /** Every field of its typed result, as a GraphQL selection. */
  selection: string;
  /** What the API gave for `input`, `result` and that selection, as a digest for each released field. */
  digests: Record<string, string>;
  /** The digest of each file, by its path on the server. */
  downloads: Record<string, string>;
  /** What the result and the files of a job with the same input must be like. */
  outcome: Expectation;
  /** Unfinished jobs with the same input: one that had not begun, and one whose plan and first part were stored. */
  copies: { queued: string; begun: string };
}

export function digestOf(value: unknown): string {
  return createHash("sha256")
    .update(JSON.stringify(value ?? null))
    .digest("hex")
    .slice(0, 12);
}

/** A job's status, results and files, with the header line of each CSV file. */
export async function readOutcome(session: Session, id: string, selection: string): Promise<object> {
  type Files = { files: { name: string; url: string }[] };
  const job = await session.ended<Files>("job", id, `kind result ${selection} files { name contentType url }`);
  const tables = job.files.filter(({ name }) => name.endsWith(".csv"));
  const texts = await Promise.all(tables.map(({ url }) => session.download(url)));
  return { ...job, headers: texts.map((text) => ({ header: text.split(/\r?\n/)[0].split(",") })) };
}

/** A digest of each field of the stored input and result, and of the typed result. */
export async function readDigests(session: Session, id: string, selection: string): Promise<Record<string, string>> {
  type Stored = { input: object; result: object; resultUrl: string; typed?: object };
  const { resultUrl, ...job } = await session.read<Stored>("job", id, `input result resultUrl ${selection}`);
  const parts = { ...job, download: JSON.parse(await session.download(resultUrl)) };
  return Object.fromEntries(
    Object.entries(parts).flatMap(([part, fields]) =>
      Object.entries(fields).map(([name, value]) => [`${part}.${name}`, digestOf(value)]),
    ),
  );
}
