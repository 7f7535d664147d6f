import type { ColumnSummary } from "@aftershock/events";
import { builder } from "../graphql/builder";

const CategoryCountType = builder.objectRef<{ name: string; count: number }>("CategoryCount").implement({
  description: "A category, and how often it occurs.",
  fields: (t) => ({
    name: t.exposeString("name", { description: "The category." }),
    count: t.exposeInt("count", { description: "Its events, or its rows." }),
  }),
});

export const ColumnSummaryType = builder.objectRef<ColumnSummary>("ColumnSummary").implement({
  description: "What an attribute or a covariate holds.",
  fields: (t) => ({
    name: t.exposeString("name", { description: "Its name." }),
    kind: t.exposeString("kind", { description: "`number` or `category`. A covariate's yes and no are 1 and 0." }),
    missing: t.exposeInt("missing", { description: "The events or rows that have no value." }),
    least: t.exposeFloat("least", { nullable: true, description: "Of numbers." }),
    mean: t.exposeFloat("mean", { nullable: true, description: "Of numbers." }),
    most: t.exposeFloat("most", { nullable: true, description: "Of numbers." }),
    distinct: t.exposeInt("distinct", { nullable: true, description: "How many categories there are." }),
    categories: t.expose("categories", { type: [CategoryCountType], nullable: true, description: "The commonest." }),
  }),
});
