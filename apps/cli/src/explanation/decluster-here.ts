import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { countEvents } from "@aftershock/events";
import { declusteredCatalogue } from "@aftershock/inference";
import { loadDataFor, openModel } from "../models/inputs";
import { startProgress } from "../progress";
import { pathsOf } from "../questions/ask-here";
import type { Asking } from "../questions/asking";
import type { ExplainFlags } from "./flags";

/** Writes the catalogue of a model file and data files, and returns the number of the data's events. */
export async function declusterHere(asking: Asking<ExplainFlags>, out: string): Promise<number> {
  const { modelPaths, dataPaths } = pathsOf(asking);
  const [dataPath, ...moreData] = dataPaths;
  const model = await openModel(modelPaths[0]);
  const { log } = await loadDataFor(model, dataPath, { ...asking.flags, moreData });
  const progress = startProgress("Declustering");
  try {
    const catalogue = declusteredCatalogue(model, log, asking.flags, { onProgress: progress.update });
    await pipeline(catalogue, createWriteStream(out));
  } finally {
    progress.stop();
  }
  return countEvents(log);
}
