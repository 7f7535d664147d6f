import { InputError } from "@aftershock/base";
import { checkText } from "@aftershock/store";
import { defineMutation } from "../graphql/mutation";
import { CommentType, subjectOf } from "./comment";

defineMutation("addComment", {
  description: "Comments on a dataset or on a run.",
  access: "member",
  args: (arg) => ({
    datasetId: arg.id({ permission: "dataset:edit", description: "The dataset. Give this or `runId`." }),
    runId: arg.id({ permission: "run:edit", description: "The run." }),
    body: arg.string({ required: true, description: "Plain text." }),
  }),
  returns: { comment: { type: CommentType, description: "The new comment." } },
  resolve: ({ body, ...target }, context) =>
    context.write(async (db, record) => {
      if (!target.datasetId === !target.runId) throw new InputError("Give either datasetId or runId.");
      const subject = await subjectOf(db, target);
      const author = { authorId: context.principal.userId, projectId: subject.projectId };
      const comment = await db.comment.create({ data: { ...target, ...author, body: checkText("body", body) } });
      await record(`${subject.kind}.commented`, subject);
      return { comment };
    }),
});
