import { basename, resolve } from "node:path";
import type { Analysis } from "@aftershock/questions";
import { analysisFindings } from "@aftershock/questions/analysis/findings";
import { renderReport } from "@aftershock/questions/analysis/report";
import { note, renderText } from "@aftershock/report";
import { printResult } from "../output";
import { checkWritable, replaceFile } from "../output-file";
import { ask, isOnServer } from "../questions/ask";
import { datasetNameOf } from "../questions/ask-server";
import type { Asking } from "../questions/asking";
import { renderOptionsOf } from "../questions/present";
import type { AnalyzeFlags } from "./flags";

export async function run(asking: Asking<AnalyzeFlags>): Promise<void> {
  const { flags, files } = asking;
  const name = isOnServer(asking) ? await datasetNameOf(asking) : basename(resolve(files.at(0) ?? ""));
  const out = flags.out ?? reportFileOf(name);
  await checkWritable(out, ...files);
  const { result } = await ask<Analysis>(asking);
  await replaceFile(out, new TextEncoder().encode(renderReport(result, name)));
  printResult(flags, { ...result, out }, () =>
    renderText([{ kind: "list", items: analysisFindings(result) }, note(`Wrote ${out}.`)], renderOptionsOf(result)),
  );
}

/** Anyone in a team may name a dataset, so its name must not choose the folder. */
function reportFileOf(name: string): string {
  return `${name.replace(/(?<=.)\.\w+(\.gz)?$/i, "").replace(/[/\\\p{Cc}]/gu, "_")}-report.html`;
}
