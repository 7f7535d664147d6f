import { InputError } from "@aftershock/base";
import { replaceFile } from "../output-file";
import { ask } from "../questions/ask";
import type { Asking } from "../questions/asking";
import { checkExport, printAnswer } from "../questions/present";
import type { SampleFlags } from "./flags";

export async function run(asking: Asking<SampleFlags>): Promise<void> {
  const hasHorizon = asking.input.horizon !== undefined;
  const { to, out, table = hasHorizon ? "grid" : "events" } = asking.flags;
  if (hasHorizon && table === "events") {
    throw new InputError('With --horizon there is only the grid. For whole futures, use "forecast --paths".');
  }
  // Here --table alone writes nothing, so it may stand beside --json.
  await checkExport({ ...asking, flags: { ...asking.flags, table: undefined } });
  const { result, file } = await ask(asking);
  const format = to ?? (out && (/\.(geo)?json$/i.test(out) ? "geojson" : "csv"));
  if (format) {
    const bytes = await file(`${table}.${format}`);
    if (!out) return void process.stdout.write(bytes);
    await replaceFile(out, bytes);
  }
  printAnswer(asking, result);
}
