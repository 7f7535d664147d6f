import type { graphql } from "./graphql";

/** The server's stable codes, and `UNREACHABLE` for a request that no Aftershock server answered. */
export type ErrorCode = ReturnType<typeof graphql.scalar<"ErrorCode">> | "UNREACHABLE";

/** A request that was refused or not answered. Branch on `code`; the message is for people and may change. */
export class ApiError extends Error {
  override readonly name = "ApiError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    /** The argument at fault, if it is one. */
    readonly field?: string,
  ) {
    super(message);
  }
}

/** A run, job or import that was waited for and did not succeed. */
export class WorkError extends Error {
  override readonly name = "WorkError";

  constructor(
    readonly kind: "run" | "job" | "import",
    readonly work: { id: string; status: string; error: string | null },
  ) {
    super(work.status === "FAILED" ? `The ${kind} failed: ${work.error}` : `The ${kind} was cancelled.`);
  }
}
