import { notifyOfAction } from "./notifications/work-notices";
import type { Kind } from "./permissions";
import type { Database } from "./store";

export interface ActivityEntry {
  /** The kind of the subject, then what happened to it, such as `run.failed`. */
  action: `${Kind}.${string}`;
  subject: { id: string; name: string };
  /** The team is looked up from the project. With neither, the entry concerns only the actor's account. */
  projectId?: string | null;
  teamId?: string | null;
  /** Leave it out for what the server did by itself. */
  actorId?: string | null;
  detail?: string;
}

/**
 * Adds to the activity log, and notifies the project of a failure or a promotion. Call it in the transaction of the
 * change that it reports.
 */
export async function recordActivity(db: Database, { subject, ...entry }: ActivityEntry): Promise<void> {
  const project = entry.projectId && !entry.teamId && (await db.project.findUnique({ where: { id: entry.projectId } }));
  await db.activity.create({
    data: {
      ...entry,
      teamId: project ? project.teamId : entry.teamId,
      subjectId: subject.id,
      subjectName: subject.name,
    },
  });
  await notifyOfAction(db, { ...entry, subject });
}
