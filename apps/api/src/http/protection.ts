import type { ErrorRequestHandler, RequestHandler } from "express";
import helmet from "helmet";
import type { Logger } from "pino";
import { ApiError, ERROR_CODES, publicError } from "../graphql/errors";
import { LIMITS } from "../limits";

/** Nothing that the API sends may run, be framed or be cached. */
export const protectiveHeaders: RequestHandler[] = [
  helmet({
    contentSecurityPolicy: { useDefaults: false, directives: { defaultSrc: "'none'", frameAncestors: "'none'" } },
    strictTransportSecurity: { includeSubDomains: false },
  }),
  (_, response, next) => {
    response.setHeader("Cache-Control", "no-store");
    next();
  },
];

/** Refuses what a page of another origin sends, even one on another port of this host, which cookies cannot tell apart. */
export function sameOriginOnly(publicUrl: string | undefined): RequestHandler {
  return (request, _, next) => {
    const { origin, "sec-fetch-site": site } = request.headers;
    const own = [`http://${request.host}`, `https://${request.host}`, publicUrl && new URL(publicUrl).origin];
    const isOwn = site ? site === "same-origin" || site === "none" : origin === undefined || own.includes(origin);
    next(isOwn ? undefined : new ApiError("FORBIDDEN", "Requests from pages of other origins are refused."));
  };
}

/** Answers any failure of a route in the shape of a GraphQL error. */
export function answerErrors(logger: Logger): ErrorRequestHandler {
  return (thrown, request, response, _next) => {
    if (response.headersSent || request.socket.destroyed) return void response.destroy();
    const error = httpError(thrown) ?? publicError(thrown, logger);
    const { code, message, field } = error;
    response.removeHeader("Content-Disposition");
    response
      .status(thrown?.status === 413 ? 413 : ERROR_CODES[code].status)
      .type("json")
      .json({ errors: [{ message, extensions: { code, field } }] });
  };
}

/** Express's own messages are not passed on, since they quote the body. */
function httpError(error: { status?: unknown } | undefined): ApiError | undefined {
  if (error instanceof ApiError || typeof error?.status !== "number" || error.status >= 500) return undefined;
  if (error.status !== 413) return new ApiError("BAD_REQUEST", "The request's address or JSON body is malformed.");
  return new ApiError("LIMIT_EXCEEDED", `A request may have ${LIMITS.bodyBytes} bytes. Send files to /uploads.`);
}
