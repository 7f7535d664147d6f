import { announceChange } from "@aftershock/store";
import { ApiError } from "../graphql/errors";
import { defineMutation } from "../graphql/mutation";
import { AccountType } from "./user";

defineMutation("administerAccount", {
  description: "Disables or enables another person's account, or makes or unmakes them an administrator.",
  access: "admin",
  args: (arg) => ({
    id: arg.id({ required: true, permission: "user:manage", description: "The account." }),
    isAdmin: arg.boolean({ description: "Whether they administer the server." }),
    disabled: arg.boolean({ description: "A disabled account's sessions and tokens stop working at once." }),
  }),
  returns: { account: { type: AccountType, description: "The changed account." } },
  resolve: ({ id, isAdmin, disabled }, context) =>
    context.write(async (db, record) => {
      if (id === context.principal.userId) {
        throw new ApiError("CONFLICT", "Only another administrator can do this to your account.", "id");
      }
      const disabledAt = typeof disabled === "boolean" ? (disabled ? new Date() : null) : undefined;
      const account = await db.user.update({ where: { id }, data: { isAdmin: isAdmin ?? undefined, disabledAt } });
      if (disabled) await db.oneTimeLink.deleteMany({ where: { OR: [{ userId: id }, { createdById: id }] } });
      const detail = `${account.disabledAt ? "disabled" : "enabled"}${account.isAdmin ? ", administrator" : ""}`;
      await record("user.administered", account, { detail });
      await announceChange(db, id);
      return { account };
    }),
});
