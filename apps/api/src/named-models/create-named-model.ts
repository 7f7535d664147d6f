import { addModelVersion, checkText, type Database, type NamedModel, promoteVersion } from "@aftershock/store";
import { checkLabels } from "../collaboration/labels";
import { ApiError } from "../graphql/errors";
import { defineMutation } from "../graphql/mutation";
import { NamedModelType } from "./named-model";

defineMutation("createNamedModel", {
  description: "Creates a named model.",
  args: (arg) => ({
    projectId: arg.id({ required: true, permission: "project:edit", description: "Its project." }),
    name: arg.string({ required: true, description: "Unique in the project." }),
    description: arg.string({ description: "Plain text." }),
    runId: arg.id({ permission: "run:use", description: "A run of the same project, to be version 1 and current." }),
  }),
  returns: { namedModel: { type: NamedModelType, description: "The new named model." } },
  resolve: ({ projectId, runId, ...labels }, context) =>
    context.write(async (db, record) => {
      const namedModel = await createNamedModel(db, { ...checkLabels(labels), name: labels.name, projectId });
      await record("namedModel.created", namedModel);
      if (!runId) return { namedModel };
      const { number } = await addModelVersion(db, namedModel.id, runId, "");
      return { namedModel: await promoteVersion(db, namedModel.id, number) };
    }),
});

export async function createNamedModel(
  db: Database,
  data: { projectId: string; name: string; description?: string },
): Promise<NamedModel> {
  checkText("name", data.name);
  const [created] = await db.namedModel.createManyAndReturn({ data, skipDuplicates: true });
  if (!created) throw nameTaken();
  return created;
}

export function nameTaken(): ApiError {
  return new ApiError(
    "CONFLICT",
    "The project already has a named model of that name. Use it, or choose another.",
    "name",
  );
}
