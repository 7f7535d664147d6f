import { announceChange, type Database, FieldError, type Import, LimitError } from "@aftershock/store";
import type { Context } from "../graphql/context";
import { publicError } from "../graphql/errors";
import { LIMITS } from "../limits";
import type { ImportRequest } from "./import-tasks";

const HEARTBEAT_MS = 5000;

/** Accepts an import, and reads the files in another process. `ended` settles, and never rejects, once it is over. */
export async function startImport(
  context: Context,
  { id, ...request }: Omit<ImportRequest, "id" | "createdById"> & { id?: string },
): Promise<{ accepted: Import; ended: Promise<void> }> {
  const { db, services } = context;
  const { projectId, uploadIds } = request;
  if (uploadIds.length < 1 || uploadIds.length > LIMITS.importedFiles) {
    throw new FieldError("uploadIds", `Give from 1 to ${LIMITS.importedFiles} files, or a zip of them.`);
  }
  if (
    (await db.upload.count({ where: { id: { in: uploadIds }, projectId, size: { not: null } } })) < uploadIds.length
  ) {
    throw new FieldError("uploadIds", "Give each file once, and upload it to the dataset's own project.");
  }
  const team = { projects: { some: { id: projectId } } };
  if ((await db.import.count({ where: { status: "RUNNING", project: { team } } })) >= LIMITS.runningImports) {
    throw new LimitError(`The team has ${LIMITS.runningImports} imports under way. Wait for one to end.`);
  }
  const again = { status: "RUNNING", progress: 0, error: null, errorField: null } as const;
  const [failed] = id ? await db.import.updateManyAndReturn({ where: { id, status: "FAILED" }, data: again }) : [];
  const accepted = failed ?? (await db.import.create({ data: { id, projectId } }));
  const where = { id: accepted.id, status: "RUNNING" } as const;
  const beat = () => db.import.updateMany({ where, data: { updatedAt: new Date() } }).catch(() => {});
  const heartbeat = setInterval(beat, HEARTBEAT_MS);
  const { userId } = context.principal;
  const ended = services.compute
    .run("import", { ...request, id: accepted.id, createdById: userId }, { userId })
    .catch((error) => failImport(db, accepted.id, publicError(error, services.logger)))
    .catch((err) => services.logger.warn({ err }, "An import's failure could not be recorded"))
    .finally(() => clearInterval(heartbeat));
  return { accepted, ended };
}

/** What stands for an upload in a request's fingerprint, so that a retry may send the same file again. */
export async function contentOf(uploadId: string, { db }: Context): Promise<string> {
  return (await db.upload.findUnique({ where: { id: uploadId } }))?.sha256 ?? uploadId;
}

/** For the `replay` of the mutations that start an import. One that failed has stored nothing, and starts again. */
export async function replayImport(id: string, { db }: Context): Promise<{ import: Import } | null> {
  const earlier = await db.import.findUnique({ where: { id } });
  return earlier && earlier.status !== "FAILED" ? { import: earlier } : null;
}

/** Ends the imports whose server has died. Their transactions died with it, so they have stored nothing. */
export async function failAbandonedImports(db: Database): Promise<void> {
  const silent = { lt: new Date(Date.now() - 6 * HEARTBEAT_MS) };
  for (const { id } of await db.import.findMany({ where: { status: "RUNNING", updatedAt: silent } })) {
    await failImport(db, id, {
      message: "The server stopped during the import, and nothing was stored. Start it again.",
    });
  }
}

async function failImport(
  db: Database,
  id: string,
  { message, field }: { message: string; field?: string },
): Promise<void> {
  const error = message.replaceAll("\0", "\\0");
  await db.import.updateMany({
    where: { id, status: "RUNNING" },
    data: { status: "FAILED", error, errorField: field },
  });
  await announceChange(db, id);
}
