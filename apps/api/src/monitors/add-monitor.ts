import { parseMoment } from "@aftershock/questions/input";
import type { EventTime } from "@aftershock/report";
import { announceChange, type Database, type Dataset, type Monitor } from "@aftershock/store";
import { requireRoom } from "../projects/room";
import { checkSettings, type GivenSettings, latestSummary, presentOf } from "./monitor-settings";

const MOST_MONITORS_A_PROJECT = 50;

interface NewMonitor extends GivenSettings {
  id?: string;
  projectId: string;
  createdById: string;
  from?: EventTime | null;
}

/** Creates a monitor, in a transaction. The caller checks the permissions and logs it. */
export async function addMonitor(
  db: Database,
  dataset: Pick<Dataset, "id" | "name">,
  { id, projectId, createdById, from: start, ...given }: NewMonitor,
): Promise<Monitor> {
  const { name = dataset.name, ...settings } = checkSettings(given);
  const count = (): Promise<number> => db.monitor.count({ where: { projectId } });
  await requireRoom(db, projectId, { most: MOST_MONITORS_A_PROJECT, things: "monitors", count });
  const summary = await latestSummary(db, dataset.id);
  const from = typeof start === "string" ? parseMoment(start, summary.clock, "from") : (start ?? presentOf(summary));
  await announceChange(db, dataset.id);
  return db.monitor.create({ data: { ...settings, id, projectId, datasetId: dataset.id, createdById, name, from } });
}
