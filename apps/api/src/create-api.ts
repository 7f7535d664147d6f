import "@aftershock/questions/built-ins";
import { setMaxListeners } from "node:events";
import express, { type Express } from "express";
import { oidcRoutes } from "./accounts/oidc";
import { oidcFromEnvironment } from "./accounts/oidc-settings";
import { SignInThrottle } from "./accounts/sign-in-throttle";
import { ComputePools } from "./compute/compute-pools";
import { Refresher } from "./dashboards/refreshing/refresher";
import { AppendQueue } from "./datasets/append-queue";
import { uploadRoute } from "./datasets/upload-route";
import { startHousekeeping } from "./housekeeping";
import { downloadRoutes } from "./http/download";
import { graphiqlRoute } from "./http/graphiql-route";
import { graphqlRoute } from "./http/graphql-route";
import { answerErrors, protectiveHeaders, sameOriginOnly } from "./http/protection";
import { MonitorChecks } from "./monitors/monitor-checks";
import { SYSTEM_NETWORK } from "./notifications/sending/network";
import { Sender } from "./notifications/sending/sender";
import { sendingFromEnvironment } from "./notifications/sending/settings";
import type { ApiOptions, Services } from "./services";

export interface Api {
  /** Answers under /graphql, /graphiql, /uploads, /downloads and /auth, and passes every other request on. */
  app: Express;
  /** Ends subscriptions and child processes. The store, engine and change feed are the caller's to close. */
  close(): Promise<void>;
}

export async function createApi(options: ApiOptions): Promise<Api> {
  const closer = new AbortController();
  setMaxListeners(0, closer.signal);
  const compute = options.compute ?? new ComputePools(options.store.url);
  const services: Services = {
    ...options,
    oidc: options.oidc ?? oidcFromEnvironment(process.env),
    sending: options.sending ?? sendingFromEnvironment(process.env),
    compute,
    appends: new AppendQueue(compute),
    dashboards: new Refresher({ ...options, compute, closing: closer.signal }),
    signIns: new SignInThrottle(),
    closing: closer.signal,
  };
  const routes = {
    "/graphql": [await graphqlRoute(services)],
    "/graphiql": [graphiqlRoute()],
    "/uploads": [sameOriginOnly(services.publicUrl), uploadRoute(services)],
    "/downloads": [downloadRoutes(services)],
    "/auth": [oidcRoutes(services)],
  };
  const app = express().disable("x-powered-by").disable("etag");
  app.set("trust proxy", Number(process.env.AFTERSHOCK_PROXIES) || false);
  for (const [path, handlers] of Object.entries(routes)) {
    app.use(path, protectiveHeaders, handlers, answerErrors(services.logger));
  }
  startHousekeeping(services);
  const sender = options.sender && new Sender(services, { network: SYSTEM_NETWORK, ...options.sender });
  const monitorChecks = options.checksMonitors ? new MonitorChecks(services) : undefined;
  return {
    app,
    close: async () => {
      closer.abort();
      await sender?.close();
      await services.compute.close();
      await monitorChecks?.close();
    },
  };
}
