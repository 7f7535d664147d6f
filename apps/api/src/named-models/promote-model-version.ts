import { promoteVersion } from "@aftershock/store";
import { defineMutation } from "../graphql/mutation";
import { NamedModelType } from "./named-model";

defineMutation("promoteModelVersion", {
  description: "Makes a version of a named model current.",
  args: (arg) => ({
    namedModelId: arg.id({ required: true, permission: "namedModel:edit", description: "The named model." }),
    version: arg.int({ required: true, description: "The version's number." }),
  }),
  returns: { namedModel: { type: NamedModelType, description: "The named model." } },
  resolve: ({ namedModelId, version }, context) =>
    context.write(async (db, record) => {
      const namedModel = await promoteVersion(db, namedModelId, version);
      await record("namedModel.promoted", namedModel, { detail: `Version ${version}.` });
      return { namedModel };
    }),
});
