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
  /** The column of ids that was named for this file, which later ones are read with too. */
  idColumn?: string;
  provenance: Provenance;
}

interface AppendEventsRequest extends AppendChoices {
  datasetId: string;
  events: GivenEvent[];
  createdById: string;
  /** The row to keep the outcome in, so that a repeat of the request finds it. */
  record?: { id: string; projectId: string };
}

export async function appendEventsTask(
  { datasetId, events, createdById, record, ...choices }: AppendEventsRequest,
  workspace: Workspace,
): Promise<Outcome> {
  const newest = events.some(({ id }) => id) ? await newestVersion(workspace, datasetId) : undefined;
  const recovered = newest && (await recoverIds(workspace, newest, await loadGrowing(workspace, newest)));
  return workspace.store.db.$transaction(async (db) => {
    const outcome = await storeAppended(db, workspace, {
      datasetId,
      incoming: (dataset) => (events.length > 0 ? eventsForDataset(events, dataset) : undefined),
      recovered,
      choices: { ...choices, idsAreGiven: true },
      provenance: { createdById },
    });
    if (record) await db.import.create({ data: { ...record, ...outcomeColumns(outcome) } });
    return outcome;
  }, LONG_TRANSACTION);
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
  const { log = dataset.log, added = 0, skipped = 0, revised = 0, removed = 0 } = changed ?? {};
  const warnings = [...(changed?.warnings ?? []), ...(provenance.warnings ?? [])];
  const counts = { addedEvents: added, skippedEvents: skipped, revisedEvents: revised };
  if (log === dataset.log) return { version: newest, ...counts, warnings };

  const eventId = append.idColumn ?? recovered?.column;
  const carried = appendOptionsOf(newest) ?? (recovered && {});
  const appendOptions = eventId ? { ...carried, eventId } : carried;
  const note = Object.entries({ new: added, revised, removed })
    .filter(([word, count]) => count > 0 || word === "new")
    .map(([word, count]) => `${count.toLocaleString("en-US")} ${word}`)
    .join(", ");
  const change = { ...provenance, ...counts, removedEvents: removed, note, warnings, appendOptions };
  const version = await storeChange(db, newest, { before, log }, { change: "APPENDED", ...change });
  return { version, ...counts, warnings: version.warnings };
}

function appendOrAsk(dataset: GrowingData, incoming: EventLog, choices: AppendOptions): ChangedEvents {
  try {
    return appendEvents(dataset, incoming, choices);
  } catch (error) {
    throw error instanceof DistantEvents ? new FieldError("allowDistant", error.message) : error;
  }
}
