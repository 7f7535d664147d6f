import { lockNamedModel } from "@aftershock/store";
import { checkLabels } from "../collaboration/labels";
import { defineMutation } from "../graphql/mutation";
import { nameTaken } from "./create-named-model";
import { NamedModelType } from "./named-model";

defineMutation("updateNamedModel", {
  description: "Renames or describes a named model.",
  args: (arg) => ({
    id: arg.id({ required: true, permission: "namedModel:edit", description: "The named model." }),
    name: arg.string({ description: "Unique in the project." }),
    description: arg.string({ description: "Plain text." }),
  }),
  returns: { namedModel: { type: NamedModelType, description: "The named model." } },
  resolve: ({ id, ...labels }, context) =>
    context.write(async (db, record) => {
      const data = checkLabels(labels);
      const { projectId } = await lockNamedModel(db, id);
      if (data.name && (await db.namedModel.count({ where: { projectId, name: data.name, id: { not: id } } })))
        throw nameTaken();
      const namedModel = await db.namedModel.update({ where: { id }, data });
      await record("namedModel.updated", namedModel);
      return { namedModel };
    }),
});
