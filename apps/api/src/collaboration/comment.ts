import { type Comment, type Database, visibleProjects } from "@aftershock/store";
import { loadUser, UserType } from "../accounts/user";
import { builder } from "../graphql/builder";
import { connectionOf, pageArgs, paginate } from "../graphql/connection";
import { given, matching } from "../graphql/filters";

export const CommentType = builder.objectRef<Comment>("Comment").implement({
  description: "A remark on a dataset or a run. Teams that a dataset is shared with do not see its comments.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id." }),
    body: t.exposeString("body", { description: "Plain text." }),
    author: t.field({
      type: UserType,
      description: "Who wrote it.",
      resolve: ({ authorId }, _, context) => loadUser(context, authorId),
    }),
    datasetId: t.exposeID("datasetId", { nullable: true, description: "The dataset that it is on, if it is on one." }),
    runId: t.exposeID("runId", { nullable: true, description: "The run that it is on, if it is on one." }),
    viewerCanEdit: t.boolean({
      description: "Whether the caller may change it, as its author may.",
      resolve: ({ id }, _, context) => context.may("comment:edit", id),
    }),
    viewerCanDelete: t.boolean({
      description: "Whether the caller may delete it, as its author and the team's owners may.",
      resolve: ({ id }, _, context) => context.may("comment:manage", id),
    }),
    editedAt: t.expose("editedAt", { type: "DateTime", nullable: true, description: "When it was last changed." }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When it was written." }),
  }),
});

const CommentConnection = connectionOf(CommentType);

builder.queryField("comments", (t) =>
  t.field({
    type: CommentConnection,
    access: "member",
    description: "The comments that the caller can see, the newest first.",
    args: {
      datasetId: t.arg.id({ permission: "dataset:read", description: "Only those on this dataset." }),
      runId: t.arg.id({ permission: "run:read", description: "Only those on this run." }),
      search: t.arg.string({ description: "Words in the text." }),
      ...pageArgs(t.arg),
    },
    resolve: (_, { datasetId, runId, search, ...page }, { db, principal }) => {
      const where = {
        project: visibleProjects(principal),
        ...given({ datasetId, runId }),
        ...matching(search, ["body"]),
      };
      return paginate<Comment>(db.comment, { where }, page);
    },
  }),
);

/** The dataset or run that a comment is on. */
export async function subjectOf(
  db: Database,
  { datasetId, runId }: { datasetId?: string | null; runId?: string | null },
): Promise<{ kind: "dataset" | "run"; id: string; name: string; projectId: string }> {
  const select = { id: true, name: true, projectId: true } as const;
  if (runId) return { kind: "run", ...(await db.run.findUniqueOrThrow({ where: { id: runId }, select })) };
  return { kind: "dataset", ...(await db.dataset.findUniqueOrThrow({ where: { id: datasetId ?? "" }, select })) };
}
