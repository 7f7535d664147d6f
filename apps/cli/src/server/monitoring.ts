import { createHash, timingSafeEqual } from "node:crypto";
import { PRODUCT_VERSION } from "@aftershock/base/installation";
import { countQueues, liveWorkers } from "@aftershock/store";
import { describeBackend } from "@aftershock/tensor";
import type { Cluster } from "@aftershock/worker";
import { type RequestHandler, Router } from "express";
import { collectDefaultMetrics, Gauge, Histogram } from "prom-client";

const API_ROUTES = ["graphql", "graphiql", "uploads", "downloads", "auth"];

/** /healthz and /metrics. With AFTERSHOCK_METRICS_TOKEN set, /metrics needs it; otherwise it answers only if `open`. */
export async function monitoringRoutes(
  { store, engine, registry }: Cluster,
  { open }: { open: boolean },
): Promise<Router> {
  const facts = { engine: engine.kind, backend: (await describeBackend()).name, version: PRODUCT_VERSION };
  const token = process.env.AFTERSHOCK_METRICS_TOKEN;
  collectDefaultMetrics({ register: registry });
  return Router()
    .get("/healthz", async (_, response) => {
      const isUp = await store.pool.query("SELECT 1").then(Boolean, () => false);
      response.setHeader("Cache-Control", "no-store");
      response.status(isUp ? 200 : 503).json({ status: isUp ? "ok" : "database unreachable", ...facts });
    })
    .get("/metrics", async (request, response) => {
      if (token ? isSame(request.headers.authorization ?? "", `Bearer ${token}`) : open) {
        response.type(registry.contentType).send(await registry.metrics());
      } else {
        response.status(401).type("text").send("Send AFTERSHOCK_METRICS_TOKEN as a bearer token.\n");
      }
    });
}

/** Times each request, and adds it to the log. Only the route is named, since a path or a query may hold a secret. */
export function observeRequests({ registry, logger }: Cluster): RequestHandler {
  const durations = new Histogram({
    name: "aftershock_http_request_duration_seconds",
    help: "How long requests took. Subscriptions are left out.",
    labelNames: ["route", "status"],
    registers: [registry],
  });
  return (request, response, next) => {
    const route = API_ROUTES.find((name) => name === request.path.split("/")[1]) ?? "web";
    const begunAt = performance.now();
    response.once("finish", () => {
      if (request.headers.accept === "text/event-stream") return;
      const status = response.statusCode;
      const seconds = (performance.now() - begunAt) / 1000;
      durations.observe({ route, status }, seconds);
      logger.debug({ method: request.method, route, status, seconds }, "request");
    });
    next();
  };
}

/** Gauges of the whole installation, read at each scrape. While the database is away they have no values. */
export function observeQueues({ store: { db }, registry }: Cluster): void {
  const gauge = (name: string, help: string, labelNames: string[], read: (target: Gauge) => Promise<void>): Gauge =>
    new Gauge({
      name,
      help,
      labelNames,
      registers: [registry],
      async collect() {
        await read(this).catch(() => this.reset());
      },
    });
  gauge("aftershock_work", "Unfinished runs and jobs.", ["queue", "status"], async (target) => {
    for (const { name, queued, running } of await countQueues(db)) {
      target.set({ queue: name, status: "queued" }, queued);
      target.set({ queue: name, status: "running" }, running);
    }
  });
  gauge("aftershock_workers", "Connected workers.", ["device"], async (target) => {
    const workers = await liveWorkers(db);
    for (const device of ["CPU", "GPU"] as const) {
      target.set({ device }, workers.filter(({ devices }) => devices.includes(device)).length);
    }
  });
}

function isSame(given: string, expected: string): boolean {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return timingSafeEqual(digest(given), digest(expected));
}
