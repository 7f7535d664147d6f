import { InputError } from "@aftershock/base";
import { FieldError, LimitError, Prisma } from "@aftershock/store";
import type { Logger } from "pino";

export const ERROR_CODES = {
  UNAUTHENTICATED: { status: 401, description: "The request has no valid session or token, or a sign-in failed." },
  FORBIDDEN: { status: 403, description: "The credential may not do this to anything, as with a read-only token." },
  NOT_FOUND: { status: 404, description: "The thing does not exist, or the caller may not do this to it." },
  BAD_INPUT: { status: 400, description: "An argument or a file is at fault. The message says how to mend it." },
  BAD_REQUEST: { status: 400, description: "The request is not valid HTTP or GraphQL for this schema." },
  CONFLICT: { status: 409, description: "The request does not fit the present state of things." },
  LIMIT_EXCEEDED: { status: 429, description: "A stated limit of size, depth or rate was reached." },
  INTERNAL: { status: 500, description: "The server failed. Its log has the cause, and trying again may help." },
} as const;

export type ErrorCode = keyof typeof ERROR_CODES;

/** A failure that the caller is meant to see. */
export class ApiError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly field?: string,
  ) {
    super(message);
  }
}

/** Undefined for a fault of the server's own. */
export function expectedError(error: unknown): ApiError | undefined {
  if (error instanceof ApiError) return error;
  if (error instanceof LimitError) return new ApiError("LIMIT_EXCEEDED", error.message);
  if (error instanceof FieldError) return new ApiError("BAD_INPUT", error.message, error.field);
  if (error instanceof InputError) return new ApiError("BAD_INPUT", error.message);
  if (!(error instanceof Prisma.PrismaClientKnownRequestError)) return undefined;
  // These are races with another request, since resolvers look before they write.
  if (error.code === "P2002") return new ApiError("CONFLICT", "That already exists.");
  if (error.code === "P2025") return new ApiError("NOT_FOUND", "That no longer exists.");
  return undefined;
}

/** The error to show the caller. A fault of the server is logged, and the caller gets a general message. */
export function publicError(error: unknown, logger: Logger): ApiError {
  const expected = expectedError(error);
  if (expected) return expected;
  // Prisma's validation errors quote the arguments of the call, which may hold a hash or a person's text.
  const isQuoting = error instanceof Prisma.PrismaClientValidationError;
  logger.error({ err: isQuoting ? new Error(error.message.trim().split("\n").at(-1)) : error }, "A request failed");
  return new ApiError("INTERNAL", "The server failed to answer. Try again; its log has the cause.");
}
