import type { ChangeFeed, Engine, Store } from "@aftershock/store";
import type { Logger } from "pino";
import type { OidcSettings } from "./accounts/oidc-settings";
import type { SignInThrottle } from "./accounts/sign-in-throttle";
import type { Compute } from "./compute/compute";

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
}

/** What lives as long as the server does. */
export interface Services extends ApiOptions {
  compute: Compute;
  signIns: SignInThrottle;
  /** Aborted when the server closes. */
  closing: AbortSignal;
}
