import { ApolloServer } from "@apollo/server";
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import { expressMiddleware } from "@as-integrations/express5";
import express, { Router } from "express";
import { Context } from "../graphql/context";
import { formatError } from "../graphql/format-error";
import { PARSE_OPTIONS, QUERY_LIMITS } from "../graphql/query-limits";
import { LIMITS } from "../limits";
import { schema } from "../schema";
import type { Services } from "../services";
import { sameOriginOnly } from "./protection";
import { subscriptionRoute } from "./subscription-route";

/** Queries and mutations through Apollo Server, and subscriptions as server-sent events, at one address. */
export async function graphqlRoute(services: Services): Promise<Router> {
  const apollo = new ApolloServer<Context>({
    schema,
    logger: services.logger,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    persistedQueries: false,
    parseOptions: PARSE_OPTIONS,
    validationRules: QUERY_LIMITS,
    formatError: (_, error) => formatError(error, services.logger),
    plugins: [
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginInlineTraceDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
  await apollo.start();
  return Router()
    .get("/", (request, response, next) => (request.query.query ? next() : response.redirect("/graphiql")))
    .use(sameOriginOnly(services.publicUrl), express.json({ limit: LIMITS.bodyBytes }))
    .use((request, _, next) => {
      request.body ??= {};
      next();
    })
    .post("/", subscriptionRoute(services))
    .all("/", expressMiddleware(apollo, { context: ({ req, res }) => Context.of(services, req, res) }));
}
