import { FieldError, visibleDatasets, visibleProjects } from "@aftershock/store";
import { DatasetType } from "../datasets/dataset";
import { builder } from "../graphql/builder";
import type { Context } from "../graphql/context";
import { inProjects, matching } from "../graphql/filters";
import { ProjectType } from "../projects/project";
import { RunType, WITHOUT_RESULTS } from "../runs/run";
import { CommentType } from "./comment";

const MOST_MATCHES = 50;

/** Searches all four kinds in one step, so that the loaders can batch the follow-up queries about the results. */
async function findMatches(context: Context, text: string, take: number) {
  const { db, principal } = context;
  const newest = { orderBy: { id: "desc" }, take } as const;
  const live = { trashedAt: null };
  const [projects, datasets, runs, comments] = await Promise.all([
    db.project.findMany({
      where: { ...visibleProjects(principal), ...live, ...matching(text, ["name", "description"]) },
      ...newest,
    }),
    db.dataset.findMany({
      where: {
        ...visibleDatasets(principal),
        ...live,
        project: live,
        ...matching(text, ["name", "description", "tags"]),
      },
      ...newest,
    }),
    db.run.findMany({
      where: { ...inProjects(context, {}), ...live, ...matching(text, ["name", "description", "model", "tags"]) },
      ...newest,
      ...WITHOUT_RESULTS,
    }),
    db.comment.findMany({ where: { ...inProjects(context, {}), ...matching(text, ["body"]) }, ...newest }),
  ]);
  return { projects, datasets, runs, comments };
}

const SearchResultsType = builder.objectRef<Awaited<ReturnType<typeof findMatches>>>("SearchResults").implement({
  description: "The newest matches of each kind. For more, pass the same words to that kind's list as `search`.",
  fields: (t) => ({
    projects: t.expose("projects", { type: [ProjectType], description: "By name or description." }),
    datasets: t.expose("datasets", { type: [DatasetType], description: "By name, description or tag." }),
    runs: t.expose("runs", { type: [RunType], description: "By name, description, model or tag." }),
    comments: t.expose("comments", { type: [CommentType], description: "By text." }),
  }),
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
    resolve: (_, { text, first }, context) => {
      if (first < 0 || first > MOST_MATCHES) throw new FieldError("first", `Ask for 0 to ${MOST_MATCHES} matches.`);
      return findMatches(context, text, text.trim() === "" ? 0 : first);
    },
  }),
);
