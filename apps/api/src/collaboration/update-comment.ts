import { checkText } from "@aftershock/store";
import { defineMutation } from "../graphql/mutation";
import { CommentType, subjectOf } from "./comment";

defineMutation("updateComment", {
  description: "Changes one of the caller's own comments.",
  args: (arg) => ({
    id: arg.id({ required: true, permission: "comment:edit", description: "The comment." }),
    body: arg.string({ required: true, description: "Its new text." }),
  }),
  returns: { comment: { type: CommentType, description: "The changed comment." } },
  resolve: ({ id, body }, context) =>
    context.write(async (db, record) => {
      const data = { body: checkText("body", body), editedAt: new Date() };
      const comment = await db.comment.update({ where: { id }, data });
      const subject = await subjectOf(db, comment);
      await record(`${subject.kind}.commentEdited`, subject);
      return { comment };
    }),
});
