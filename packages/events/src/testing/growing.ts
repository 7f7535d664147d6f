import { type AppendOptions, appendEvents, type ChangedEvents, type GrowingData, readAppended } from "../grow";
import type { ReadOptions } from "../read-options";
import { read } from "./files";

export async function imported(content: string | Uint8Array, options: ReadOptions = {}): Promise<GrowingData> {
  return { ...(await read(content, options)), options };
}

/** The dataset after a file has been appended to it, with what that did. */
export async function appended(
  dataset: GrowingData,
  content: string | Uint8Array,
  { options, name = "more.csv", ...choices }: AppendOptions & { options?: ReadOptions; name?: string } = {},
): Promise<GrowingData & ChangedEvents> {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  const { log, warnings } = await readAppended(dataset, { name, bytes }, options);
  const unchanged = { log: dataset.log, added: 0, skipped: 0, revised: 0, removed: 0, warnings: [] };
  const changed = log ? appendEvents(dataset, log, choices) : unchanged;
  return { ...dataset, ...changed, warnings: [...changed.warnings, ...warnings] };
}
