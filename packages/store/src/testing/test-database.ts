import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startPostgres } from "@aftershock/services";
import { migrate } from "../migrate";
import { openStore, type Store } from "../store";

/** A store on a Postgres of its own, which `close` stops and deletes. One costs about a second: share it in a file. */
export async function createTestDatabase({ migrated = true }: { migrated?: boolean } = {}): Promise<Store> {
  const folder = await mkdtemp(join(tmpdir(), "aftershock-test-"));
  const postgres = await startPostgres(folder, { durable: false });
  if (migrated) await migrate(postgres.url);
  const store = openStore(postgres.url);
  return {
    ...store,
    close: async () => {
      await store.close();
      await postgres.stop();
      await rm(folder, { recursive: true, force: true });
    },
  };
}
