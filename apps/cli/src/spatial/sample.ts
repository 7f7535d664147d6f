import { InputError } from "@aftershock/base";
import type { SampleResult } from "@aftershock/questions/sample/schema";
import { replaceFile } from "../output-file";
import { ask } from "../questions/ask";
import type { Asking } from "../questions/asking";
import { checkExport, printAnswer } from "../questions/present";
import { CSEP_FILES, type SampleFlags } from "./flags";

export async function run(asking: Asking<SampleFlags>): Promise<void> {
  const hasHorizon = asking.input.horizon !== undefined;
  const { to, out, table = hasHorizon ? "grid" : "events" } = asking.flags;
  if (hasHorizon && table === "events") {
    throw new InputError('With --horizon there is only the grid. For whole futures, use "forecast --paths".');
  }
  // Here --table alone writes nothing, so it may stand beside --json.
  await checkExport({ ...asking, flags: { ...asking.flags, table: undefined } });
  const format = to ?? (out ? formatOf(out) : undefined);
  const csepFile = Object.entries(CSEP_FILES).find(([name]) => name === format)?.[1];
  const { result, file } = await ask(csepFile ? { ...asking, input: { ...asking.input, csep: true } } : asking);
  const { clock, space } = result as SampleResult;
  const refusal = csepFile && (await import("@aftershock/inference")).csepFileRefusal(clock, space);
  if (refusal) throw new InputError(refusal);
  if (format) {
    const bytes = await file(csepFile ?? `${table}.${format}`);
    if (!out) return void process.stdout.write(bytes);
    await replaceFile(out, bytes);
  }
  printAnswer(asking, result);
}

function formatOf(file: string): SampleFlags["to"] {
  if (/\.dat$/i.test(file)) return "csep-grid";
  return /\.(geo)?json$/i.test(file) ? "geojson" : "csv";
}
