import { checkText } from "@aftershock/store";
import { defineMutation } from "../graphql/mutation";
import { AccountType } from "./user";

defineMutation("updateAccount", {
  description: "Changes the caller's own name.",
  access: "account",
  args: (arg) => ({ name: arg.string({ required: true, description: "What others see." }) }),
  returns: { viewer: { type: AccountType, description: "The changed account." } },
  resolve: ({ name }, context) =>
    context.write(async (db, record) => {
      const where = { id: context.principal.userId };
      const viewer = await db.user.update({ where, data: { name: checkText("name", name) } });
      await record("user.updated", viewer);
      return { viewer };
    }),
});
