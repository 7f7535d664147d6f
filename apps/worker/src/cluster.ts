import { ChangeFeed, type Engine, openStore, type Store } from "@aftershock/store";
import type { Logger } from "pino";
import { Registry } from "prom-client";
import type { Driver } from "./driver";
import { Reconciler } from "./reconciler";
import type { TemporalSettings } from "./temporal/settings";

/** One process's connections to what servers and workers share, which is only Postgres and the engine. */
export interface Cluster {
  store: Store;
  changes: ChangeFeed;
  engine: Engine;
  driver: Driver;
  logger: Logger;
  /** This process's Prometheus metrics. */
  registry: Registry;
  close(): Promise<void>;
}

/** With no Temporal settings it uses the embedded engine. The database must have been migrated. */
export async function joinCluster(
  databaseUrl: string,
  temporal: TemporalSettings | undefined,
  logger: Logger,
): Promise<Cluster> {
  const changes = await ChangeFeed.open(databaseUrl);
  const store = openStore(databaseUrl, { connections: 16 });
  const closeDatabase = (): Promise<void> => changes.close().then(store.close);
  try {
    const driver = temporal
      ? await (await import("./temporal/driver")).connectTemporal(temporal, logger)
      : await (await import("./embedded/driver")).connectEmbedded(store, changes, logger);
    const engine = new Reconciler(driver, store, logger);
    const close = async (): Promise<void> => {
      await engine.close();
      await driver.close();
      await closeDatabase();
    };
    return { store, changes, engine, driver, logger, registry: new Registry(), close };
  } catch (error) {
    await closeDatabase();
    throw error;
  }
}
