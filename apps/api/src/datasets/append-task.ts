import {
  type AppendOptions,
  appendEvents,
  type ChangedEvents,
  DistantEvents,
  type EventLog,
  type GrowingData,
} from "@aftershock/events";
import {
  appendOptionsOf,
  type Database,
  type DatasetVersion,
  FieldError,
  lockNewestVersion,
  type Prisma,
  type Provenance,
} from "@aftershock/store";
import type { Workspace } from "../compute/workspace";
import { eventsForDataset, type GivenEvent } from "./given-events";
import { LONG_TRANSACTION, loadGrowing, newestVersion, storeChange } from "./growing-dataset";
import type { ReadLines } from "./read-lines-task";
import { type RecoveredIds, recoverIds } from "./released-ids";

export type AppendChoices = Pick<AppendOptions, "allNew" | "allowDistant">;

/** What an import or an append came to. */
export interface Outcome {
  /** The new version, or the newest one if nothing changed. */
  version: DatasetVersion;
  addedEvents: number;
  skippedEvents: number;
  revisedEvents: number;
  warnings: string[];
}

interface Append {
  datasetId: string;
  incoming(dataset: GrowingData): EventLog | undefined;
  recovered?: RecoveredIds;
  choices: AppendOptions;
  repeats?: number;
  /** The column of ids that was named for this file, which later ones are read with too. */
  idColumn?: string;
  provenance: Provenance;
}

/** Events as a request gives them, or as they were read from lines of text. */
export type Arrival = { events: GivenEvent[] } | ReadLines;

export interface AppendRequest extends AppendChoices {
  arrival: Arrival;
  createdById: string;
}

interface WholeAppend extends AppendRequest {
  datasetId: string;
  /** The row to keep the outcome in, so that a repeat of the request finds it. */
  record?: { id: string; projectId: string };
}

/** Appends to all of a dataset's events. Most appends need only an excerpt: see `feedTask`. */
export async function appendEventsTask(
  { datasetId, record, ...request }: WholeAppend,
  workspace: Workspace,
): Promise<Outcome> {
  const { arrival, createdById } = request;
  const newest = bringsIds(arrival) ? await newestVersion(workspace, datasetId) : undefined;
  const recovered = newest && (await recoverIds(workspace, newest, await loadGrowing(workspace, newest)));
  return workspace.store.db.$transaction(async (db) => {
    const stored = await storeAppended(db, workspace, {
      datasetId,
      incoming: (dataset) => logOfArrival(arrival, dataset),
      recovered,
      choices: optionsOf(request),
      repeats: "events" in arrival ? 0 : arrival.repeats,
      provenance: { createdById },
    });
    if (record) await db.import.create({ data: { ...record, ...outcomeColumns(stored) } });
    return stored;
  }, LONG_TRANSACTION);
}

export function bringsIds(arrival: Arrival): boolean {
  if ("events" in arrival) return arrival.events.some(({ id }) => id);
  return arrival.log?.sequences.some(({ ids }) => ids) ?? false;
}

export function logOfArrival(arrival: Arrival, dataset: GrowingData): EventLog | undefined {
  if (!("events" in arrival)) return arrival.log;
  return arrival.events.length > 0 ? eventsForDataset(arrival.events, dataset) : undefined;
}

export function optionsOf({ arrival, allNew, allowDistant }: AppendRequest): AppendOptions {
  return { allNew, allowDistant, idsAreGiven: "events" in arrival || arrival.namesIds || undefined };
}

/** The counts and the note of a version. `repeats` were sent only to be skipped, and are not counted. */
export function describeAppend(
  { added = 0, skipped = 0, revised = 0, removed = 0 }: Partial<ChangedEvents>,
  repeats = 0,
) {
  const note = Object.entries({ new: added, revised, removed })
    .filter(([word, count]) => count > 0 || word === "new")
    .map(([word, count]) => `${count.toLocaleString("en-US")} ${word}`)
    .join(", ");
  const counts = { addedEvents: added, skippedEvents: Math.max(0, skipped - repeats), revisedEvents: revised };
  return { counts, removedEvents: removed, note };
}

export function outcomeColumns({ version, ...counts }: Outcome): Omit<Prisma.ImportUncheckedCreateInput, "projectId"> {
  return { status: "SUCCEEDED", progress: 1, datasetVersionId: version.id, ...counts };
}

/** Appends to one dataset take turns, so that each sees the events of the one before. */
export async function storeAppended(db: Database, workspace: Workspace, append: Append): Promise<Outcome> {
  const { datasetId, choices, provenance } = append;
  const newest = await lockNewestVersion(db, datasetId);
  const before = await loadGrowing(workspace, newest);
  const recovered = append.recovered?.versionId === newest.id ? append.recovered : undefined;
  const dataset = recovered?.dataset ?? before;
  const incoming = append.incoming(dataset);
  const changed = incoming && appendOrAsk(dataset, incoming, choices);
  const log = changed?.log ?? dataset.log;
  const warnings = [...(changed?.warnings ?? []), ...(provenance.warnings ?? [])];
  const { counts, ...described } = describeAppend(changed ?? {}, append.repeats);
  if (log === dataset.log) return { version: newest, ...counts, warnings };

  const eventId = append.idColumn ?? recovered?.column;
  const carried = appendOptionsOf(newest) ?? (recovered && {});
  const appendOptions = eventId ? { ...carried, eventId } : carried;
  const change = { ...provenance, ...counts, ...described, warnings, appendOptions };
  const version = await storeChange(db, newest, { before, log }, { change: "APPENDED", ...change });
  return { version, ...counts, warnings: version.warnings };
}

export function appendOrAsk(dataset: GrowingData, incoming: EventLog, choices: AppendOptions): ChangedEvents {
  try {
    return appendEvents(dataset, incoming, choices);
  } catch (error) {
    throw error instanceof DistantEvents ? new FieldError("allowDistant", error.message) : error;
  }
}
