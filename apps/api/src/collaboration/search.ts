import { FieldError, visibleDatasets, visibleProjects } from "@aftershock/store";
import { DatasetType } from "../datasets/dataset";
import { builder } from "../graphql/builder";
import { inProjects, matching } from "../graphql/filters";
import { ProjectType } from "../projects/project";
import { RunType, WITHOUT_RESULTS } from "../runs/run";
import { CommentType } from "./comment";

const MOST_MATCHES = 50;

const SearchResultsType = builder.objectRef<{ text: string; take: number }>("SearchResults").implement({
  description: "The newest matches of each kind. For more, pass the same words to that kind's list as `search`.",
  fields: (t) => {
    const orderBy = { id: "desc" } as const;
    return {
      projects: t.field({
        type: [ProjectType],
        description: "By name or description.",
        resolve: ({ text, take }, _, { db, principal }) => {
          const where = { ...visibleProjects(principal), trashedAt: null, ...matching(text, ["name", "description"]) };
          return db.project.findMany({ where, orderBy, take });
        },
      }),
      datasets: t.field({
        type: [DatasetType],
        description: "By name, description or tag.",
        resolve: ({ text, take }, _, { db, principal }) => {
          const live = { trashedAt: null, project: { trashedAt: null } };
          const where = { ...visibleDatasets(principal), ...live, ...matching(text, ["name", "description", "tags"]) };
          return db.dataset.findMany({ where, orderBy, take });
        },
      }),
      runs: t.field({
        type: [RunType],
        description: "By name, description, model or tag.",
        resolve: ({ text, take }, _, context) => {
          const words = matching(text, ["name", "description", "model", "tags"]);
          const where = { ...inProjects(context, {}), trashedAt: null, ...words };
          return context.db.run.findMany({ where, orderBy, take, ...WITHOUT_RESULTS });
        },
      }),
      comments: t.field({
        type: [CommentType],
        description: "By text.",
        resolve: ({ text, take }, _, context) =>
          context.db.comment.findMany({
            where: { ...inProjects(context, {}), ...matching(text, ["body"]) },
            orderBy,
            take,
          }),
      }),
    };
  },
});

builder.queryField("search", (t) =>
  t.field({
    type: SearchResultsType,
    access: "member",
    description: "Finds what the caller can see, outside the trash.",
    args: {
      text: t.arg.string({ required: true, description: "Words that must all occur, in any case." }),
      first: t.arg.int({ required: true, defaultValue: 10, description: `Of each kind, at most ${MOST_MATCHES}.` }),
    },
    resolve: (_, { text, first }) => {
      if (first < 0 || first > MOST_MATCHES) throw new FieldError("first", `Ask for 0 to ${MOST_MATCHES} matches.`);
      return { text, take: text.trim() === "" ? 0 : first };
    },
  }),
);
