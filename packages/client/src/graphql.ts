import { initGraphQLTada } from "gql.tada";
import type { introspection } from "./generated/schema-types";

/** A number where a dataset's times are numbers, and ISO 8601 in UTC where they are dates. */
export type EventTime = number | string;

interface Setup {
  introspection: introspection;
  disableMasking: true;
  scalars: { ID: string; DateTime: string; EventTime: EventTime; JSON: unknown };
}

/** Parses a document. The compiler infers its result and its variables from the API's schema. */
export const graphql: initGraphQLTada<Setup> = initGraphQLTada<Setup>();
