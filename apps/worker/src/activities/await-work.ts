import { isWorkFinished, type Work } from "@aftershock/store";
import { HandOver } from "../process/protocol";
import type { Resources } from "./resources";

export async function awaitWork({ store, changes, stopping }: Resources, work: Work): Promise<void> {
  for await (const _ of changes.watch(work.id, stopping)) if (await isWorkFinished(store.db, work)) return;
  throw new HandOver();
}
