import { announceChange, type Database, isFinished, type Permission, type Subject } from "@aftershock/store";
import type { ObjectRef } from "@pothos/core";
import { DatasetType } from "../datasets/dataset";
import type { Types } from "../graphql/builder";
import { ApiError } from "../graphql/errors";
import { defineMutation } from "../graphql/mutation";
import { ProjectType } from "../projects/project";
import { RunType } from "../runs/run";
import { DEPENDENTS, ifUnusedArg, weighRemoval } from "./dependents";

type Trashed = { id: string; name: string; projectId?: string };

/** Adds `trashKind` and `restoreKind`. A thing in the trash can be read, but nothing new starts from it. */
function defineTrash<Row extends Trashed>(
  kind: "project" | "dataset" | "run",
  type: ObjectRef<Types, Row>,
  permission: Permission,
  update: (db: Database, change: { where: { id: string }; data: { trashedAt: Date | null } }) => Promise<Row>,
): void {
  const returns = { [kind]: { type: type as ObjectRef<Types, unknown>, description: `The ${kind}.` } };
  const subjectOf = (id: string): Subject => (kind === "project" ? { kind, id } : { kind, id, isDeleted: false });
  defineMutation(`trash${type.name}`, {
    description: `Moves a ${kind} to the trash, which hides it from lists.`,
    args: (arg) => ({ id: arg.id({ required: true, permission, description: `The ${kind}.` }), ...ifUnusedArg(arg) }),
    returns: { ...returns, ...DEPENDENTS },
    resolve: ({ id, ifUnused }, context) =>
      context.write(async (db, record) => {
        const row = await update(db, { where: { id }, data: { trashedAt: new Date() } });
        const { projectId = id } = row;
        const headline = `Moved to the trash: ${kind === "project" ? "the project of a dataset in use here" : row.name}`;
        const { dependents, detail } = await weighRemoval(db, context, subjectOf(id), {
          ifUnused,
          projectId,
          headline,
        });
        await record(`${kind}.trashed`, row, { projectId, detail });
        await announceChange(db, id);
        return { [kind]: row, dependents };
      }),
  });
  defineMutation(`restore${type.name}`, {
    description: `Takes a ${kind} out of the trash.`,
    args: (arg) => ({ id: arg.id({ required: true, permission, description: `The ${kind}.` }) }),
    returns,
    resolve: ({ id }, context) =>
      context.write(async (db, record) => {
        const row = await update(db, { where: { id }, data: { trashedAt: null } });
        await record(`${kind}.restored`, row, { projectId: row.projectId ?? id });
        await announceChange(db, id);
        return { [kind]: row };
      }),
  });
}

defineTrash("project", ProjectType, "project:manage", (db, change) => db.project.update(change));
defineTrash("dataset", DatasetType, "dataset:restore", (db, change) => db.dataset.update(change));
defineTrash("run", RunType, "run:restore", async (db, change) => {
  const run = await db.run.update(change);
  if (!run.trashedAt || isFinished(run.status)) return run;
  throw new ApiError("CONFLICT", "The run is still under way. Cancel it first.");
});
