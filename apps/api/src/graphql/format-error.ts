import { GraphQLError, type GraphQLFormattedError } from "graphql";
import type { Logger } from "pino";
import { ApiError, publicError } from "./errors";

const LONGEST_MESSAGE = 2000;

/** Gives every error one of the stable codes, and strips stack traces and other internal details. */
export function formatError(error: unknown, logger: Logger): GraphQLFormattedError {
  const located = error instanceof GraphQLError ? error : undefined;
  const { code, message, field } = classify(error, logger);
  return {
    message: message.slice(0, LONGEST_MESSAGE),
    ...(located?.locations && { locations: located.locations }),
    ...(located?.path && { path: located.path }),
    extensions: { code, ...(field && { field }) },
  };
}

function classify(error: unknown, logger: Logger): ApiError {
  if (!(error instanceof GraphQLError)) return publicError(error, logger);
  const cause = error.originalError;
  if (error.path || (cause && !(cause instanceof GraphQLError))) return publicError(cause ?? error, logger);
  // A refused value is quoted in full, and it may be a password.
  const message = error.message
    .replace(/^(Variable "\$\w+" got invalid value) .*?(?= at "|; )/s, "$1")
    .replace(/(String cannot represent [^:]*): .*/s, "$1.");
  const isLimit = /^Syntax Error: .*(limit of \d+ exceeded|more tha[nt] \d+ tokens)/.test(message);
  if (isLimit) return new ApiError("LIMIT_EXCEEDED", message.replace("Syntax Error: ", ""));
  return new ApiError("BAD_REQUEST", message);
}
