import { readFileSync } from "node:fs";
import type { TLSConfig } from "@temporalio/client";

export interface TemporalSettings {
  /** host:port */
  address: string;
  namespace: string;
  tls?: TLSConfig;
  apiKey?: string;
}

/** The Temporal server that the environment names, by the variables that Temporal's own command line reads. */
export function temporalFromEnvironment(
  env: NodeJS.ProcessEnv,
  address = env.TEMPORAL_ADDRESS,
): TemporalSettings | undefined {
  if (!address) return undefined;
  const read = (path: string | undefined): Buffer | undefined => (path ? readFileSync(path) : undefined);
  const crt = read(env.TEMPORAL_TLS_CLIENT_CERT_PATH);
  const key = read(env.TEMPORAL_TLS_CLIENT_KEY_PATH);
  const tls = {
    clientCertPair: crt && key && { crt, key },
    serverRootCACertificate: read(env.TEMPORAL_TLS_SERVER_CA_CERT_PATH),
    serverNameOverride: env.TEMPORAL_TLS_SERVER_NAME || undefined,
  };
  const apiKey = env.TEMPORAL_API_KEY || undefined;
  const usesTls = env.TEMPORAL_TLS
    ? /^(true|1)$/i.test(env.TEMPORAL_TLS)
    : [apiKey, ...Object.values(tls)].some(Boolean);
  return { address, namespace: env.TEMPORAL_NAMESPACE || "default", tls: usesTls ? tls : undefined, apiKey };
}
