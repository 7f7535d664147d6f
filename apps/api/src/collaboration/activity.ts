import type { Activity, Prisma } from "@aftershock/store";
import { loadActor, UserType } from "../accounts/user";
import { builder } from "../graphql/builder";
import { connectionOf, pageArgs, paginate } from "../graphql/connection";
import { given, matching } from "../graphql/filters";
import { ProjectType, visibleProject } from "../projects/project";

const ActivityType = builder.objectRef<Activity>("Activity").implement({
  description: "Something that was done.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Its id." }),
    action: t.exposeString("action", { description: "The subject's kind and what happened, such as `run.started`." }),
    actor: t.field({
      type: UserType,
      nullable: true,
      description: "Who did it, or null if the server did.",
      resolve: ({ actorId }, _, context) => loadActor(context, actorId),
    }),
    subjectKind: t.string({
      description: "What it was done to, such as `dataset`, `run` or `user`.",
      resolve: ({ action }) => action.split(".")[0],
    }),
    subjectId: t.exposeID("subjectId", { description: "The subject's id. It may no longer exist." }),
    subjectName: t.exposeString("subjectName", { description: "The subject's name at the time." }),
    detail: t.exposeString("detail", { description: "More about it, in plain text. It may be empty." }),
    project: t.field({
      type: ProjectType,
      nullable: true,
      description: "The project that it happened in, if any.",
      resolve: ({ projectId }, _, context) => visibleProject(context, projectId),
    }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When it happened." }),
  }),
});

const ActivityConnection = connectionOf(ActivityType);

builder.queryField("activity", (t) =>
  t.field({
    type: ActivityConnection,
    access: "member",
    description: "Who did what in the caller's teams, the newest first.",
    args: {
      teamId: t.arg.id({ permission: "team:read", description: "Only in this team." }),
      projectId: t.arg.id({ permission: "project:read", description: "Only in this project." }),
      account: t.arg.boolean({ description: "List what concerns the caller's account instead, such as sign-ins." }),
      actions: t.arg.stringList({ description: "Only these actions." }),
      search: t.arg.string({ description: "Words in the action, the subject's name or id, or the detail." }),
      ...pageArgs(t.arg),
    },
    resolve: (_, { teamId, projectId, account, actions, search, ...page }, { db, principal }) => {
      const own = { teamId: null, OR: [{ actorId: principal.userId }, { subjectId: principal.userId }] };
      const ofTeams = { teamId: teamId ?? { in: Object.keys(principal.roles) } };
      const where: Prisma.ActivityWhereInput = {
        ...(account && principal.projectId === null ? own : ofTeams),
        ...given({ projectId: principal.projectId ?? projectId, action: actions && { in: actions } }),
        ...matching(search, ["action", "subjectName", "subjectId", "detail"]),
      };
      return paginate<Activity>(db.activity, { where }, page);
    },
  }),
);
