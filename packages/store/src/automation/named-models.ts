import { InputError } from "@aftershock/base";
import { announceChange } from "../execution/changes";
import { FieldError } from "../field-error";
import type { ModelVersion, NamedModel } from "../generated/client";
import type { Database } from "../store";

/** Reads a named model and keeps others from changing it until the transaction ends, when its watchers wake. */
export async function lockNamedModel(db: Database, id: string): Promise<NamedModel & { current: ModelVersion | null }> {
  await db.$executeRaw`SELECT FROM "NamedModel" WHERE id = ${id} FOR NO KEY UPDATE`;
  await announceChange(db, id);
  return db.namedModel.findUniqueOrThrow({ where: { id }, include: { current: true } });
}

/** Adds a run's model as the next version, unless it is a version already. Call it in a transaction. */
export async function addModelVersion(
  db: Database,
  namedModelId: string,
  runId: string,
  note: string,
): Promise<ModelVersion> {
  const { projectId } = await lockNamedModel(db, namedModelId);
  if ((await db.run.count({ where: { id: runId, projectId, status: "SUCCEEDED" } })) === 0) {
    throw new FieldError("runId", "A version must be a run that has succeeded, in the named model's own project.");
  }
  const existing = await db.modelVersion.findUnique({ where: { namedModelId_runId: { namedModelId, runId } } });
  if (existing) return existing;
  const { _max } = await db.modelVersion.aggregate({ where: { namedModelId }, _max: { number: true } });
  return db.modelVersion.create({ data: { namedModelId, runId, note, number: (_max.number ?? 0) + 1 } });
}

/** Makes a version current. Call it in a transaction. */
export async function promoteVersion(db: Database, namedModelId: string, number: number): Promise<NamedModel> {
  const model = await lockNamedModel(db, namedModelId);
  const version = await db.modelVersion.findUnique({ where: { namedModelId_number: { namedModelId, number } } });
  if (!version) throw new FieldError("version", `The model has no version ${number}.`);
  if (version.id === model.currentId) return model;
  // Each version points to the one that it replaced. Unlinking this one first keeps that list free of cycles.
  await db.modelVersion.updateMany({
    where: { namedModelId, replacedId: version.id },
    data: { replacedId: version.replacedId },
  });
  const data = { promotedAt: new Date(), replacedId: model.currentId };
  await db.modelVersion.update({ where: { id: version.id }, data });
  return db.namedModel.update({ where: { id: namedModelId }, data: { currentId: version.id } });
}

/** Makes current again the version that the current one replaced, and returns it. Call it in a transaction. */
export async function rollBackModel(db: Database, namedModelId: string): Promise<ModelVersion> {
  const { current } = await lockNamedModel(db, namedModelId);
  if (!current?.replacedId) throw new InputError("No earlier version was current, so there is none to roll back to.");
  await db.namedModel.update({ where: { id: namedModelId }, data: { currentId: current.replacedId } });
  return db.modelVersion.findUniqueOrThrow({ where: { id: current.replacedId } });
}
