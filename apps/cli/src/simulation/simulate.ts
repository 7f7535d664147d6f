import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { OUTPUT_FORMATS, type OutputFormat } from "@aftershock/events/basics";
import type { SimulationResult } from "@aftershock/questions/simulate/schema";
import { simulationViews } from "@aftershock/questions/simulate/views";
import { renderText } from "@aftershock/report";
import { inert, printResult } from "../output";
import { checkWritable } from "../output-file";
import { ask, isOnServer } from "../questions/ask";
import type { Asking } from "../questions/asking";
import { renderOptionsOf } from "../questions/present";
import type { DrawnEvents } from "./drawn-events";
import type { SimulateFlags } from "./flags";

export async function run(asking: Asking<SimulateFlags>): Promise<void> {
  const { files, flags } = asking;
  const { out, json } = flags;
  if (files.length === 0 && !isOnServer(asking)) return (await import("./draw-here")).listProcesses(flags);
  if (out !== undefined) await checkWritable(out, ...files);
  const format = flags.to ?? formatOf(out);
  const { result, chunks, columns } = isOnServer(asking)
    ? await drawOnServer(asking, format)
    : await (await import("./draw-here")).drawHere(asking, format);

  if (out === undefined && !json) return pipeline(await chunks(), process.stdout, { end: false });
  if (out !== undefined) await pipeline(await chunks(), createWriteStream(out));
  const events = out === undefined ? { data: await columns() } : { out };
  printResult(flags, { ...result, preview: undefined, ...events }, () => {
    return `${renderText(simulationViews(result), renderOptionsOf(result))}\n\nWrote the events to ${inert(out ?? "")}.`;
  });
}

async function drawOnServer(asking: Asking<SimulateFlags>, format: OutputFormat): Promise<DrawnEvents> {
  const { json, out } = asking.flags;
  const input = { ...asking.input, format: json && out === undefined ? "json" : format };
  const { result, file } = await ask<SimulationResult>({ ...asking, input });
  return {
    result,
    chunks: async () => [await file(`events.${OUTPUT_FORMATS[format].extension}`)],
    columns: async () => JSON.parse(new TextDecoder().decode(await file("events.json"))),
  };
}

function formatOf(file = ""): OutputFormat {
  if (/\.parquet$/i.test(file)) return "parquet";
  return /\.jsonl?$/i.test(file) ? "easytpp" : "csv";
}
