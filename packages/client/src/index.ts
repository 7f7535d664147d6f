export type { ResultOf, VariablesOf } from "gql.tada";
export { ApiError, type ErrorCode, WorkError } from "./api-error";
export * from "./client";
export type { ClientOptions, Document, Page, Payload } from "./connection";
export { type EventTime, graphql } from "./graphql";
export { JobFields } from "./job-operations";
export type * from "./types";
