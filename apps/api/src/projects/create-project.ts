import { checkLabels } from "../collaboration/labels";
import { defineMutation } from "../graphql/mutation";
import { ownTeamId } from "../teams/own-team";
import { ProjectType } from "./project";

defineMutation("createProject", {
  description: "Creates a project.",
  access: "account",
  args: (arg) => ({
    name: arg.string({ required: true, description: "Its name." }),
    description: arg.string({ description: "Plain text." }),
    teamId: arg.id({ permission: "team:edit", description: "Its team. By default, the caller's own." }),
  }),
  returns: { project: { type: ProjectType, description: "The new project." } },
  resolve: ({ teamId, ...labels }, context) =>
    context.write(async (db, record) => {
      const project = await db.project.create({
        data: {
          ...checkLabels(labels),
          name: labels.name,
          teamId: teamId ?? (await ownTeamId(db, context.principal.userId)),
        },
      });
      await record("project.created", project, { projectId: project.id });
      return { project };
    }),
});
