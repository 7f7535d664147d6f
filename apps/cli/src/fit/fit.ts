import { fitViews } from "@aftershock/questions/fit/views";
import { note, renderText } from "@aftershock/report";
import { printResult } from "../output";
import { checkWritable } from "../output-file";
import { isOnServer } from "../questions/ask";
import type { Asking } from "../questions/asking";
import { renderOptionsOf } from "../questions/present";
import type { FitFlags } from "./flags";

export async function run(asking: Asking<FitFlags>): Promise<void> {
  const { out, checkpoint } = asking.flags;
  for (const file of [out, checkpoint]) if (file !== undefined) await checkWritable(file, ...asking.files);
  const result = isOnServer(asking)
    ? await (await import("./fit-on-server")).fitOnServer(asking)
    : await (await import("./fit-here")).fitHere(asking);
  const kept = result.runId ? `The model is kept as the run ${result.runId}.` : "Add --out FILE to keep the model.";
  const ending = note(out === undefined ? kept : `Wrote ${out}.`);
  printResult(asking.flags, { ...result, out }, () =>
    renderText([...fitViews(result), ending], renderOptionsOf(result)),
  );
}
