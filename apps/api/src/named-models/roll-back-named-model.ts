import { rollBackModel } from "@aftershock/store";
import { defineMutation } from "../graphql/mutation";
import { NamedModelType } from "./named-model";

defineMutation("rollBackNamedModel", {
  description: "Makes current again the version that the current one replaced. Each call goes one step further back.",
  args: (arg) => ({ id: arg.id({ required: true, permission: "namedModel:edit", description: "The named model." }) }),
  returns: { namedModel: { type: NamedModelType, description: "The named model." } },
  resolve: ({ id }, context) =>
    context.write(async (db, record) => {
      const { number } = await rollBackModel(db, id);
      const namedModel = await db.namedModel.findUniqueOrThrow({ where: { id } });
      await record("namedModel.rolledBack", namedModel, { detail: `Version ${number} is current again.` });
      return { namedModel };
    }),
});
