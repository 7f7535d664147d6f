import type { ChangeFeed, Engine, Store } from "@aftershock/store";
import type { Logger } from "pino";
import type { OidcSettings } from "./accounts/oidc-settings";
import type { SignInThrottle } from "./accounts/sign-in-throttle";
import type { Compute } from "./compute/compute";
import type { Refresher } from "./dashboards/refreshing/refresher";
import type { AppendQueue } from "./datasets/append-queue";
import type { Network } from "./notifications/sending/network";
import type { SendingSettings } from "./notifications/sending/settings";

export interface ApiOptions {
  store: Store;
  engine: Engine;
  changes: ChangeFeed;
  logger: Logger;
  /** The address at which people reach the server, for links and cookies. By default, that of each request. */
  publicUrl?: string;
  /** By default it is read from the `AFTERSHOCK_OIDC_*` variables. */
  oidc?: OidcSettings;
  /** By default, a pool of child processes. */
  compute?: Compute;
  /** By default it is read from `AFTERSHOCK_WEBHOOK_ALLOW` and the `AFTERSHOCK_SMTP_*` variables. */
  sending?: SendingSettings;
  /** Makes this server check monitors. Several servers share them out. */
  checksMonitors?: boolean;
  /** Makes this server send webhooks and email. Links in them begin with `baseUrl`. */
  sender?: { baseUrl: string; network?: Network };
}

/** What lives as long as the server does. */
export interface Services extends ApiOptions {
  compute: Compute;
  sending: SendingSettings;
  dashboards: Refresher;
  signIns: SignInThrottle;
  appends: AppendQueue;
  /** Aborted when the server closes. */
  closing: AbortSignal;
}
