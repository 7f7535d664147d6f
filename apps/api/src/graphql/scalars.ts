import { GraphQLError } from "graphql";
import { builder } from "./builder";

builder.scalarType("DateTime", {
  description: "An instant in ISO 8601, such as `2024-05-01T12:00:00.000Z`. As input it needs a `Z` or an offset.",
  serialize: (date) => date.toISOString(),
  parseValue: (value) => {
    const isIso = typeof value === "string" && /^\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)$/.test(value);
    if (isIso && !Number.isNaN(Date.parse(value))) return new Date(value);
    throw new GraphQLError("Write a DateTime as 2024-05-01T12:00:00Z.");
  },
});

builder.scalarType("EventTime", {
  description:
    "A time in a dataset: a number where its times are numbers, and ISO 8601 in UTC where they are dates. As input, a date with no offset is in the dataset's zone.",
  serialize: (time) => time,
  parseValue: (value) => {
    if (typeof value === "string" || (typeof value === "number" && Number.isFinite(value))) return value;
    throw new GraphQLError("An EventTime is a number or an ISO 8601 date.");
  },
});

builder.scalarType("JSON", { description: "Any JSON value.", serialize: (value) => value });
