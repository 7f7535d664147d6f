import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import { extname, join } from "node:path";
import { productPath } from "@aftershock/base/installation";
import { findFile } from "./find-file";

export type WebHandler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

const POLICY = [
  "default-src 'none'",
  "style-src 'self'",
  "img-src 'self' data:",
  "connect-src 'self'",
  "form-action 'self'",
  "base-uri 'none'",
  "frame-ancestors 'none'",
];

/** The only inline scripts that may run are those that the build wrote into this page, which start Next's loader. */
function contentSecurityPolicy(page: string): string {
  const inline = [...page.matchAll(/<script>(.*?)<\/script>/gs)];
  const hashes = inline.map(([, code]) => `'sha256-${createHash("sha256").update(code).digest("base64")}'`);
  return [...POLICY, ["script-src 'self'", ...hashes].join(" ")].join("; ");
}

const CONTENT_TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".json": "application/json",
  ".svg": "image/svg+xml",
};

/** Serves the exported web app from `folder`, which it only reads. Mount it after every other route. */
export function createWebHandler(folder: string = productPath("apps/web/build")): WebHandler {
  return async (request, response) => {
    if (request.method !== "GET" && request.method !== "HEAD") {
      response.writeHead(405, { Allow: "GET, HEAD" }).end();
      return;
    }
    const path = (request.url ?? "/").replace(/\?.*/s, "");
    const found = await findFile(folder, path);
    const file = found ?? join(folder, "404.html");
    const compressed = /\bgzip\b/.test(request.headers["accept-encoding"] ?? "") && (await read(`${file}.gz`));
    const body = compressed || (await read(file));
    if (!body) {
      response.writeHead(503, { "Content-Type": "text/plain; charset=utf-8" });
      response.end("The web app has not been built. Run `npm run build`, then reload this page.\n");
      return;
    }
    response.writeHead(found ? 200 : 404, {
      "Content-Type": CONTENT_TYPES[extname(file)] ?? "application/octet-stream",
      "Content-Length": body.length,
      "Content-Security-Policy": contentSecurityPolicy(extname(file) === ".html" ? body.toString() : ""),
      "X-Content-Type-Options": "nosniff",
      // Links to set up, join and reset carry a token in their address.
      "Referrer-Policy": "same-origin",
      "Cache-Control": found && path.startsWith("/_next/static/") ? "public, max-age=31536000, immutable" : "no-cache",
      Vary: "Accept-Encoding",
      ...(compressed && { "Content-Encoding": "gzip" }),
    });
    response.end(body);
  };
}

function read(file: string): Promise<Buffer | undefined> {
  return readFile(file).catch(() => undefined);
}
