import { counted } from "@aftershock/base";
import {
  type CalendarChange,
  countEvents,
  describeTime,
  mergeEvents,
  parseTime,
  removeEvents,
  setCalendar,
  streamsOf,
} from "@aftershock/events";
import {
  appendOptionsOf,
  type Database,
  type DatasetVersion,
  FieldError,
  lockNewestVersion,
  restoreVersion,
} from "@aftershock/store";
import type { Workspace } from "../compute/workspace";
import { LONG_TRANSACTION, loadGrowing, recordChange, storeChange } from "./growing-dataset";

interface Correction {
  datasetId: string;
  createdById: string;
}

export interface Corrected {
  /** The new version, or the newest one if nothing changed. */
  version: DatasetVersion;
  removedEvents: number;
  warnings: string[];
}

export function removeEventsTask(
  request: Correction & { start?: number | string; end?: number | string; sequence?: string },
  workspace: Workspace,
): Promise<Corrected> {
  const { createdById, sequence } = request;
  return correct(workspace, request, async (db, newest) => {
    const before = await loadGrowing(workspace, newest);
    const { clock } = before.log;
    const [start, end] = (["start", "end"] as const).map((side) => {
      const time = request[side];
      return time === undefined ? undefined : parseTime(time, clock, `The ${side}`);
    });
    const { log, removed: removedEvents, warnings } = removeEvents(before, { start, end, sequence });
    if (log === before.log) return { version: newest, removedEvents, warnings };
    const note = [
      `${counted(removedEvents, "event")} removed`,
      sequence !== undefined && `of sequence ${sequence}`,
      start !== undefined && `from ${describeTime(start, clock)}`,
      end !== undefined && `up to ${describeTime(end, clock)}`,
    ];
    const change = {
      change: "REMOVED",
      note: note.filter(Boolean).join(" "),
      removedEvents,
      warnings,
      createdById,
    } as const;
    return corrected(await storeChange(db, newest, { before, log }, change));
  });
}

export function revertTask(request: Correction & { number: number }, workspace: Workspace): Promise<Corrected> {
  const { datasetId, number, createdById } = request;
  return correct(workspace, request, async (db, newest) => {
    const earlier = await db.datasetVersion.findUnique({ where: { datasetId_number: { datasetId, number } } });
    if (!earlier)
      throw new FieldError("version", `The dataset has no version ${number}. Its newest is ${newest.number}.`);
    if (earlier.id === newest.id) {
      return { version: newest, removedEvents: 0, warnings: [`Version ${number} is the newest already.`] };
    }
    const eventsOf = async (version: DatasetVersion) => ({
      ...streamsOf(await loadGrowing(workspace, version)),
      unobserved: undefined,
    });
    const { added, revisions, skipped } = mergeEvents(await eventsOf(newest), await eventsOf(earlier));
    const version = await restoreVersion(db, newest, earlier, {
      change: "REVERTED",
      note: `Back to version ${number}`,
      addedEvents: countEvents(added),
      revisedEvents: revisions.length,
      removedEvents: Math.max(0, newest.eventCount - skipped - revisions.length),
      createdById,
    });
    return corrected(await recordChange(db, version));
  });
}

export function setCalendarTask(request: Correction & CalendarChange, workspace: Workspace): Promise<Corrected> {
  const { createdById, timezone, holidays, unobserved } = request;
  return correct(workspace, request, async (db, newest) => {
    const before = await loadGrowing(workspace, newest);
    const { log, revised: revisedEvents, removed: removedEvents, warnings } = await setCalendar(before, request);
    if (log === before.log) return { version: newest, removedEvents, warnings };
    if (timezone !== undefined && log.covariates) {
      warnings.push(
        `The covariates in ${log.covariates.name} keep their instants. If their times have no offset, upload them again.`,
      );
    }
    const clock = log.clock.kind === "date" ? log.clock : undefined;
    const note = [
      timezone !== undefined && `zone ${clock?.zone}${revisedEvents > 0 ? " with the same clock times" : ""}`,
      holidays !== undefined && (clock?.holidays ? `holidays of ${clock.holidays}` : "no holidays"),
      unobserved !== undefined && counted(log.unobserved?.length ?? 0, "unobserved span"),
    ];
    const change = {
      note: `Now ${note.filter(Boolean).join(", ")}`,
      revisedEvents,
      removedEvents,
      warnings,
      createdById,
    };
    const moved = revisedEvents > 0 && { appendOptions: { ...appendOptionsOf(newest), timezone: clock?.zone } };
    return corrected(await storeChange(db, newest, { before, log }, { change: "CALENDAR", ...change, ...moved }));
  });
}

export function correct(
  { store }: Workspace,
  { datasetId }: Correction,
  change: (db: Database, newest: DatasetVersion) => Promise<Corrected>,
): Promise<Corrected> {
  return store.db.$transaction(async (db) => change(db, await lockNewestVersion(db, datasetId)), LONG_TRANSACTION);
}

export function corrected(version: DatasetVersion): Corrected {
  return { version, removedEvents: version.removedEvents, warnings: version.warnings };
}
