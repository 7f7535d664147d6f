import { checkLabels } from "../collaboration/labels";
import { defineMutation } from "../graphql/mutation";
import { ProjectType } from "./project";

defineMutation("updateProject", {
  description: "Changes a project's name or description.",
  args: (arg) => ({
    id: arg.id({ required: true, permission: "project:edit", description: "The project." }),
    name: arg.string({ description: "Its new name." }),
    description: arg.string({ description: "Its new description, in plain text." }),
  }),
  returns: { project: { type: ProjectType, description: "The changed project." } },
  resolve: ({ id, ...labels }, context) =>
    context.write(async (db, record) => {
      const project = await db.project.update({ where: { id }, data: checkLabels(labels) });
      await record("project.updated", project, { projectId: id });
      return { project };
    }),
});
