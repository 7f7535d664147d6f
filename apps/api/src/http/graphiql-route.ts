import { existsSync } from "node:fs";
import { productPath } from "@aftershock/base/installation";
import express, { Router } from "express";
import { ApiError } from "../graphql/errors";

const POLICY = [
  "default-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "font-src 'self' data:",
  "frame-ancestors 'none'",
  "base-uri 'none'",
].join("; ");

const PAGE = `<!doctype html>
<html lang="en">
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>GraphiQL · Aftershock</title>
  <link rel="icon" href="data:,">
  <link rel="stylesheet" href="/graphiql/main.css">
  <body style="margin: 0">
    <div id="graphiql" style="height: 100dvh"></div>
    <script type="module" src="/graphiql/main.js"></script>
  </body>
</html>`;

/** GraphiQL, from files that the build bundles. It acts with the browser's session. */
export function graphiqlRoute(): Router {
  const folder = productPath("apps/api/build/graphiql");
  return Router()
    .use((_, response, next) => {
      response.set({ "Content-Security-Policy": POLICY, "Cache-Control": "no-cache" });
      next();
    })
    .get("/", (_, response) => {
      if (!existsSync(folder)) throw new ApiError("NOT_FOUND", "GraphiQL has not been built. Run `npm run build`.");
      response.type("html").send(PAGE);
    })
    .use(express.static(folder, { cacheControl: false }));
}
