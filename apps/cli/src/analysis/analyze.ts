import { basename, resolve } from "node:path";
import { parseDuration } from "@aftershock/events";
import { resolveFitRequest } from "@aftershock/inference";
import { analysisFitRequest, analyze } from "@aftershock/questions";
import { analysisFindings, zoneOf } from "@aftershock/questions/analysis/findings";
import { renderReport } from "@aftershock/questions/analysis/report";
import { renderText } from "@aftershock/report";
import { type DataFlags, loadData } from "../data/data-flags";
import { inert, type OutputFlags, printResult, warn } from "../output";
import { checkWritable, replaceFile } from "../output-file";
import { startProgress } from "../progress";

export interface AnalyzeFlags extends DataFlags, OutputFlags {
  out?: string;
  model?: string;
  set?: Record<string, unknown>;
  horizon?: string;
  seed: number;
}

export async function analyzeFile(path: string, flags: AnalyzeFlags): Promise<void> {
  const name = basename(resolve(path));
  const out = flags.out ?? `${name.replace(/(?<=.)\.\w+(\.gz)?$/i, "")}-report.html`;
  const request = resolveFitRequest({
    ...analysisFitRequest({ model: flags.model, options: flags.set }),
    seed: flags.seed,
  });
  await checkWritable(out, path);
  const data = await loadData(path, flags);
  const horizon = flags.horizon === undefined ? undefined : parseDuration(flags.horizon, data.log.clock, "--horizon");
  const progress = startProgress("Analysing");
  const analysis = await analyze(
    data,
    { ...request, horizon },
    { onEpoch: ({ epoch, epochs, stage }) => progress.update(epoch, epochs, stage), onProgress: progress.update },
  ).finally(progress.stop);
  await replaceFile(out, new TextEncoder().encode(renderReport(analysis, name)));
  for (const warning of analysis.warnings) warn(warning);
  printResult(flags, { ...analysis, out }, () => {
    const findings = renderText([{ kind: "list", items: analysisFindings(analysis) }], { zone: zoneOf(analysis) });
    return `${findings}\n\nWrote ${inert(out)}.`;
  });
}
