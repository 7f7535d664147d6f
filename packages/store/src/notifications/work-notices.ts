import type { NotificationTopic } from "../generated/client";
import type { Database } from "../store";
import { notify } from "./notify";

/** Something that happened to a subject, in the terms of the activity log. */
interface Happening {
  action: string;
  subject: { id: string; name: string };
  projectId?: string | null;
  detail?: string;
}

interface Wording {
  topic: NotificationTopic;
  /** The title, which the subject's name completes. */
  lead: string;
  /** The subject's page, without its id. */
  pages?: string;
}

const NOTIFIED_ACTIONS: Record<string, Wording | undefined> = {
  "run.finished": { topic: "FINISHED", lead: "Run finished", pages: "/runs" },
  "run.failed": { topic: "FAILURE", lead: "Run failed", pages: "/runs" },
  "job.failed": { topic: "FAILURE", lead: "Job failed" },
  "sweep.finished": { topic: "FINISHED", lead: "Sweep finished", pages: "/sweeps" },
  "sweep.failed": { topic: "FAILURE", lead: "Sweep failed", pages: "/sweeps" },
  "schedule.failed": { topic: "FAILURE", lead: "Schedule failed", pages: "/schedules" },
  "schedule.foundChange": { topic: "ALARM", lead: "Change found", pages: "/schedules" },
  "monitor.failed": { topic: "FAILURE", lead: "Monitor stopped", pages: "/monitors" },
  "namedModel.promoted": { topic: "PROMOTION", lead: "Model promoted", pages: "/models" },
  "namedModel.rolledBack": { topic: "PROMOTION", lead: "Model rolled back", pages: "/models" },
};

/** Raises the notification that an action calls for, if it calls for one. */
export async function notifyOfAction(db: Database, { action, subject, projectId, detail }: Happening): Promise<void> {
  const wording = NOTIFIED_ACTIONS[action];
  if (!wording || !projectId || (await isReportedByParent(db, action, subject.id))) return;
  await notify(db, {
    projectId,
    topic: wording.topic,
    type: action,
    subjectId: subject.id,
    title: `${wording.lead}: ${subject.name}`,
    body: detail,
    path: wording.pages ? `${wording.pages}/${subject.id}` : `/projects/${projectId}`,
    data: { name: subject.name },
  });
}

/** A sweep or a firing reports once for all its runs and jobs. */
async function isReportedByParent(db: Database, action: string, id: string): Promise<boolean> {
  if (action.startsWith("job.")) return (await db.job.count({ where: { id, firingId: { not: null } } })) > 0;
  if (!action.startsWith("run.")) return false;
  return (await db.run.count({ where: { id, OR: [{ sweepId: { not: null } }, { firing: { isNot: null } }] } })) > 0;
}
