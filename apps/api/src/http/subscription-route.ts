import { once } from "node:events";
import type { RequestHandler } from "express";
import { type ExecutionResult, getOperationAST, parse, specifiedRules, subscribe, validate } from "graphql";
import { z } from "zod";
import { Context } from "../graphql/context";
import { ApiError } from "../graphql/errors";
import { formatError } from "../graphql/format-error";
import { PARSE_OPTIONS, QUERY_LIMITS } from "../graphql/query-limits";
import { LIMITS } from "../limits";
import { schema } from "../schema";
import type { Services } from "../services";

const KEEP_ALIVE_MS = 10_000;

const Operation = z.object({
  query: z.string(),
  variables: z.record(z.string(), z.unknown()).nullish(),
  operationName: z.string().nullish(),
});

type Result = { data?: ExecutionResult["data"]; errors?: readonly unknown[] };

/** The "distinct connections" mode of the GraphQL over Server-Sent Events protocol. */
export function subscriptionRoute(services: Services): RequestHandler {
  const open = new Map<string | undefined, number>();
  return async (request, response, next) => {
    if (!request.headers.accept?.startsWith("text/event-stream")) return next();
    const context = await Context.of(services, request, response);
    const userId = context.caller?.userId;
    if ((open.get(userId) ?? 0) >= LIMITS.subscriptions) {
      throw new ApiError(
        "LIMIT_EXCEEDED",
        `An account may have ${LIMITS.subscriptions} subscriptions open. Close one.`,
      );
    }
    open.set(userId, (open.get(userId) ?? 0) + 1);
    try {
      await stream(context);
    } finally {
      open.set(userId, (open.get(userId) ?? 1) - 1);
    }
  };
}

async function stream(context: Context): Promise<void> {
  const { response, services, signal } = context;
  const send = ({ data, errors }: Result): boolean => {
    const result = { data, errors: errors?.map((error) => formatError(error, services.logger)) };
    return (
      signal.aborted || response.writableEnded || response.write(`event: next\ndata: ${JSON.stringify(result)}\n\n`)
    );
  };
  const complete = (): void => void (response.writableEnded || response.end("event: complete\ndata:\n\n"));
  // Clients reconnect to a stream that ends without a `complete` event.
  const breakOff = (): void => void response.destroy();
  const keepAlive = setInterval(() => {
    if (response.writableEnded) return;
    if (Date.now() < (context.caller?.expiresAt?.getTime() ?? Infinity)) return void response.write(":\n\n");
    send({ errors: [new ApiError("UNAUTHENTICATED", "The session or token has expired.")] });
    complete();
  }, KEEP_ALIVE_MS);
  services.closing.addEventListener("abort", breakOff);
  response.writeHead(200, { "Content-Type": "text/event-stream; charset=utf-8", "X-Accel-Buffering": "no" });
  try {
    for await (const result of await start(context)) {
      if (!send(result)) await once(response, "drain", { signal });
    }
  } catch (error) {
    if (!signal.aborted) send({ errors: [error] });
  } finally {
    clearInterval(keepAlive);
    services.closing.removeEventListener("abort", breakOff);
    complete();
  }
}

async function start(context: Context): Promise<AsyncIterable<Result> | Result[]> {
  const { data: operation } = Operation.safeParse(context.request.body);
  if (!operation) throw new ApiError("BAD_REQUEST", "Send JSON with `query` and, if it has any, `variables`.");
  const { query, variables: variableValues, operationName } = operation;
  const document = parse(query, PARSE_OPTIONS);
  const errors = validate(schema, document, [...specifiedRules, ...QUERY_LIMITS]);
  if (errors.length > 0) return [{ errors }];
  if (getOperationAST(document, operationName)?.operation !== "subscription") {
    throw new ApiError(
      "BAD_REQUEST",
      "Only a subscription can be streamed. Send `Accept: application/json` for others.",
    );
  }
  const results = await subscribe({ schema, document, variableValues, operationName, contextValue: context });
  return Symbol.asyncIterator in results ? results : [results];
}
