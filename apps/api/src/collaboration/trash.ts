import { type Database, isFinished, type Permission } from "@aftershock/store";
import type { ObjectRef } from "@pothos/core";
import { DatasetType } from "../datasets/dataset";
import type { Types } from "../graphql/builder";
import { ApiError } from "../graphql/errors";
import { defineMutation } from "../graphql/mutation";
import { ProjectType } from "../projects/project";
import { RunType } from "../runs/run";

type Trashed = { id: string; name: string; projectId?: string };

/** Adds `trashKind` and `restoreKind`. The trash only hides: whatever refers to a thing in it goes on working. */
function defineTrash<Row extends Trashed>(
  kind: "project" | "dataset" | "run",
  type: ObjectRef<Types, Row>,
  permission: Permission,
  update: (db: Database, change: { where: { id: string }; data: { trashedAt: Date | null } }) => Promise<Row>,
): void {
  const moves = [
    { verb: "trash", done: "trashed", description: `Moves a ${kind} to the trash, which hides it from lists.` },
    { verb: "restore", done: "restored", description: `Takes a ${kind} out of the trash.` },
  ];
  for (const { verb, done, description } of moves) {
    defineMutation(`${verb}${type.name}`, {
      description,
      args: (arg) => ({ id: arg.id({ required: true, permission, description: `The ${kind}.` }) }),
      returns: { [kind]: { type: type as ObjectRef<Types, unknown>, description: `The ${kind}.` } },
      resolve: ({ id }, context) =>
        context.write(async (db, record) => {
          const row = await update(db, { where: { id }, data: { trashedAt: verb === "trash" ? new Date() : null } });
          await record(`${kind}.${done}`, row, { projectId: row.projectId ?? id });
          return { [kind]: row };
        }),
    });
  }
}

defineTrash("project", ProjectType, "project:manage", (db, change) => db.project.update(change));
defineTrash("dataset", DatasetType, "dataset:restore", (db, change) => db.dataset.update(change));
defineTrash("run", RunType, "run:restore", async (db, change) => {
  const run = await db.run.update(change);
  if (!run.trashedAt || isFinished(run.status)) return run;
  throw new ApiError("CONFLICT", "The run is still under way. Cancel it first.");
});
