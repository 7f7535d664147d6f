import type { Schedule } from "@aftershock/store";
import type { Context } from "../graphql/context";
import { rowLoader } from "../graphql/loaders";

const PLACE = { select: { teamId: true, trashedAt: true } } as const;

const loadSurroundings = rowLoader((db, where) =>
  db.schedule.findMany({
    where,
    select: { id: true, project: PLACE, dataset: { select: { trashedAt: true, project: PLACE, shares: true } } },
  }),
);

/** Why a schedule cannot fire, or null. */
export async function obstacleOf(context: Context, { id }: Schedule): Promise<string | null> {
  const { project, dataset } = await loadSurroundings(context, id);
  if (project.trashedAt) return "Its project is in the trash.";
  const teamIds = [dataset.project.teamId, ...dataset.shares.map(({ teamId }) => teamId)];
  if (!teamIds.includes(project.teamId)) return "Its dataset is no longer shared with this team.";
  if (dataset.trashedAt) return "Its dataset is in the trash.";
  return dataset.project.trashedAt ? "Its dataset's project is in the trash." : null;
}
