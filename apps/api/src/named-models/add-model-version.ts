import { addModelVersion, checkText, lockNamedModel, promoteVersion } from "@aftershock/store";
import { defineMutation } from "../graphql/mutation";
import { ModelVersionType } from "./named-model";

defineMutation("addModelVersion", {
  description: "Makes a run's model the next version of a named model. Adding the same run again adds nothing.",
  args: (arg) => ({
    namedModelId: arg.id({ required: true, permission: "namedModel:edit", description: "The named model." }),
    runId: arg.id({
      required: true,
      permission: "run:use",
      description: "A run of the same project that has succeeded.",
    }),
    note: arg.string({ description: "Why, in plain text." }),
    promote: arg.boolean({ description: "Also make it current." }),
  }),
  returns: { version: { type: ModelVersionType, description: "The version." } },
  resolve: ({ namedModelId, runId, note, promote }, context) =>
    context.write(async (db, record) => {
      const model = await lockNamedModel(db, namedModelId);
      const { id, number } = await addModelVersion(db, namedModelId, runId, checkText("description", note ?? ""));
      if (promote) await promoteVersion(db, namedModelId, number);
      await record(promote ? "namedModel.promoted" : "namedModel.versionAdded", model, {
        detail: `Version ${number}.`,
      });
      return { version: await db.modelVersion.findUniqueOrThrow({ where: { id } }) };
    }),
});
