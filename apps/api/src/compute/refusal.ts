import type { ErrorCode } from "../graphql/errors";

/** An `ApiError` as it crosses between processes. */
export interface Refusal {
  code: ErrorCode;
  message: string;
  field?: string;
}
