import { randomUUID } from "node:crypto";
import { createWriteStream } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { InputError } from "@aftershock/base";
import {
  type Completeness,
  countBefore,
  detectEnds,
  type EndsEvidence,
  type EventLog,
  type EventSequence,
  findCompleteness,
  type LogSummary,
  sliceEvents,
  summarizeLog,
  valueAt,
  withoutIds,
  writeEvents,
} from "@aftershock/events";
import type { Workspace } from "../compute/workspace";

/** Times are numbers on the version's clock. */
export interface Selection {
  versionId: string;
  sequence?: string;
  start?: number;
  end?: number;
}

/** The positions [start, end) of a list, counted from its far end if `reversed`. */
export interface Range {
  start: number;
  end: number;
  reversed: boolean;
}

export interface SequenceRow {
  id: string;
  eventCount: number;
  start?: number;
  end?: number;
}

/** `mark` is an index into the version's marks. */
export interface EventRow {
  eventId?: string;
  sequence: string;
  time: number;
  mark: number;
  x?: number;
  y?: number;
  z?: number;
  magnitude?: number;
  attributes?: Record<string, number | string | null>;
}

export async function viewTask(
  { versionId, ...request }: Selection & { bins: number; gridSize: number; maxEvents: number },
  workspace: Workspace,
): Promise<LogSummary & { completeness?: Completeness }> {
  const log = await workspace.log(versionId);
  const summary = summarizeLog(log, request);
  if (!log.sequences[0]?.magnitudes) return summary;
  const sequences = chosenSequences(log, request.sequence).map((sequence) =>
    sliceEvents(sequence, countBefore(sequence.times, summary.start), countBefore(sequence.times, summary.end, true)),
  );
  return { ...summary, completeness: findCompleteness({ ...log, sequences }) };
}

export async function sequencesTask(
  {
    versionId,
    search,
    longestFirst,
    range,
  }: { versionId: string; search: string; longestFirst: boolean; range: Range },
  workspace: Workspace,
): Promise<{ total: number; rows: SequenceRow[] }> {
  const needle = search.toLowerCase();
  const found = (await workspace.log(versionId)).sequences.filter(({ id }) => id.toLowerCase().includes(needle));
  if (longestFirst) found.sort((a, b) => b.times.length - a.times.length);
  if (range.reversed) found.reverse();
  const rows = found
    .slice(range.start, range.end)
    .map(({ id, times }) => ({ id, eventCount: times.length, start: times.at(0), end: times.at(-1) }));
  return { total: found.length, rows };
}

export async function eventsTask(
  { versionId, sequence: id, start, end, range }: Selection & { range: Range },
  workspace: Workspace,
): Promise<{ total: number; rows: EventRow[] }> {
  const sequences = chosenSequences(await workspace.log(versionId), id);
  const rows: EventRow[] = [];
  let total = 0;
  for (const sequence of range.reversed ? sequences.toReversed() : sequences) {
    const from = countBefore(sequence.times, start ?? -Infinity);
    const to = Math.max(from, countBefore(sequence.times, end ?? Infinity, true));
    for (let at = Math.max(0, range.start - total); at < Math.min(to - from, range.end - total); at++) {
      rows.push(eventRow(sequence, range.reversed ? to - 1 - at : from + at));
    }
    total += to - from;
  }
  return { total, rows };
}

/** Writes a version's events to a file, which the caller must delete, and returns its path. */
export async function exportTask(
  { versionId, format, hasIds }: { versionId: string; format: Parameters<typeof writeEvents>[1]; hasIds: boolean },
  workspace: Workspace,
): Promise<string> {
  const path = join(workspace.folder, randomUUID());
  try {
    const log = await workspace.log(versionId);
    await pipeline(writeEvents(hasIds ? log : withoutIds(log), format), createWriteStream(path));
    return path;
  } catch (error) {
    await rm(path, { force: true });
    throw error;
  }
}

function chosenSequences({ sequences }: EventLog, id: string | undefined): EventSequence[] {
  const chosen = id === undefined ? sequences : sequences.filter((sequence) => sequence.id === id);
  if (chosen.length === 0) throw new InputError(`There is no sequence "${id}". The query \`sequences\` lists them.`);
  return chosen;
}

function eventRow(sequence: EventSequence, index: number): EventRow {
  const { id, times, marks, positions = [], magnitudes, ids, attributes } = sequence;
  const [x, y, z] = positions.map((column) => column[index]);
  return {
    eventId: ids?.[index] || undefined,
    sequence: id,
    time: times[index],
    mark: marks[index],
    x,
    y,
    z,
    magnitude: magnitudes?.[index],
    attributes: attributes && Object.fromEntries(attributes.map((column) => [column.name, valueAt(column, index)])),
  };
}

export async function endsTask({ versionId }: Selection, workspace: Workspace): Promise<EndsEvidence | undefined> {
  return detectEnds((await workspace.data(versionId)).log);
}
