import { fitViews } from "@aftershock/questions/fit/views";
import { note, renderText, warning } from "@aftershock/report";
import { printResult } from "../output";
import { checkWritable, replaceFile } from "../output-file";
import { isOnServer } from "../questions/ask";
import type { Asking } from "../questions/asking";
import { render, renderOptionsOf } from "../questions/present";
import type { FitFlags } from "./flags";

export async function run(asking: Asking<FitFlags>): Promise<void> {
  const { out, report, checkpoint } = asking.flags;
  for (const file of [out, report, checkpoint]) if (file !== undefined) await checkWritable(file, ...asking.files);
  const result = isOnServer(asking)
    ? await (await import("./fit-on-server")).fitOnServer(asking)
    : await (await import("./fit-here")).fitHere(asking);
  if (report !== undefined) {
    const views = [...result.warnings.map(warning), ...fitViews(result)];
    const page = await render(views, "html", undefined, {
      ...renderOptionsOf(result),
      title: `Fit of ${result.model}`,
    });
    await replaceFile(report, new TextEncoder().encode(page));
  }
  const kept = result.runId ? `The model is kept as the run ${result.runId}.` : "Add --out FILE to keep the model.";
  const ending = note(out === undefined ? kept : `Wrote ${out}.`);
  printResult(asking.flags, { ...result, out }, () =>
    renderText([...fitViews(result), ending], renderOptionsOf(result)),
  );
}
