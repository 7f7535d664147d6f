import { defineMutation } from "../graphql/mutation";
import { subjectOf } from "./comment";

defineMutation("deleteComment", {
  description: "Deletes a comment for good. Its author and the team's owners may.",
  args: (arg) => ({ id: arg.id({ required: true, permission: "comment:manage", description: "The comment." }) }),
  returns: { deletedId: { type: "ID", description: "The id that it had." } },
  resolve: ({ id }, context) =>
    context.write(async (db, record) => {
      const subject = await subjectOf(db, await db.comment.delete({ where: { id } }));
      await record(`${subject.kind}.commentDeleted`, subject);
      return { deletedId: id };
    }),
});
