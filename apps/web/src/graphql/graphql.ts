import type { EventTime } from "@aftershock/report";
import { initGraphQLTada } from "gql.tada";
import type { introspection } from "./graphql-env";

/** Parses a document, and infers its result and variables from the committed schema. */
export const graphql = initGraphQLTada<{
  introspection: introspection;
  disableMasking: true;
  scalars: { ID: string; DateTime: string; EventTime: EventTime; JSON: unknown };
}>();

export type { ResultOf, VariablesOf } from "gql.tada";
