import type { Dashboard, Database } from "@aftershock/store";
import { within } from "../graphql/filters";

/** Reads a dashboard and keeps others from changing its panels until the transaction ends. */
export async function lockDashboard(db: Database, id: string): Promise<Dashboard> {
  await db.$executeRaw`SELECT FROM "Dashboard" WHERE id = ${id} FOR NO KEY UPDATE`;
  return db.dashboard.findUniqueOrThrow({ where: { id } });
}

/** Puts a panel at a place among its dashboard's, counted from 1, or by default last. Lock the dashboard first. */
export async function placePanel(
  db: Database,
  { id, dashboardId }: { id: string; dashboardId: string },
  position?: number | null,
): Promise<void> {
  const others = await db.panel.findMany({ where: { dashboardId, id: { not: id } }, orderBy: { position: "asc" } });
  const place = within("position", position ?? others.length + 1, 1, others.length + 1) - 1;
  const ids = others.map((other) => other.id).toSpliced(place, 0, id);
  await db.$executeRaw`
    UPDATE "Panel" SET position = array_position(${ids}::text[], id) WHERE "dashboardId" = ${dashboardId}`;
}
