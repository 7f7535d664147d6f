import { ApiError } from "../graphql/errors";
import { defineMutation } from "../graphql/mutation";

defineMutation("deleteUpload", {
  description: "Deletes an uploaded file that no dataset came of. Otherwise that happens after a day.",
  args: (arg) => ({ id: arg.id({ required: true, permission: "upload:edit", description: "The upload." }) }),
  returns: { deletedId: { type: "ID", description: "The id that it had." } },
  resolve: async ({ id }, { db }) => {
    const { count } = await db.upload.deleteMany({ where: { id, versions: { none: {} } } });
    if (count === 0) throw new ApiError("CONFLICT", "A dataset came of this file, and keeps it.");
    return { deletedId: id };
  },
});
