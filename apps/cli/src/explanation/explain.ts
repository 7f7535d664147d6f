import { InputError } from "@aftershock/base";
import { influenceByMarkQuestion } from "@aftershock/questions/influence-by-mark/schema";
import { formatCell, inert, printResult } from "../output";
import { checkWritable } from "../output-file";
import { isOnServer } from "../questions/ask";
import type { Asking } from "../questions/asking";
import { run as askAndPresent, type ExportFlags } from "../questions/present";
import type { ExplainFlags } from "./flags";

export async function run(asking: Asking<ExplainFlags & ExportFlags>): Promise<void> {
  const { byMark, decluster, coupling } = asking.flags;
  const { limit, ...ofSequence }: Asking["input"] = { ...asking.input, ...(coupling && { coupling }) };
  checkFlags(asking.flags, Object.keys(ofSequence).length > 0);
  if (decluster !== undefined) return writeCatalogue(asking, decluster);
  if (byMark) return askAndPresent({ ...asking, question: influenceByMarkQuestion, input: { limit } });
  return askAndPresent({ ...asking, input: { limit, ...ofSequence } });
}

function checkFlags(flags: ExplainFlags & ExportFlags, isOfOneSequence: boolean): void {
  const isDeclustering = flags.decluster !== undefined;
  if ([flags.byMark, isDeclustering, isOfOneSequence].filter(Boolean).length > 1) {
    throw new InputError(
      "--by-mark and --decluster each cover all the data. Give one alone, without flags for a sequence.",
    );
  }
  if (flags.backgroundOnly && !isDeclustering) throw new InputError("--background-only needs --decluster FILE.");
  if (isDeclustering && (flags.to || flags.table || flags.out)) {
    throw new InputError("--decluster writes its own CSV file, so leave out --to, --table and --out.");
  }
}

/** The catalogue has a row for every event, so it is streamed and is no part of an answer. */
async function writeCatalogue(asking: Asking<ExplainFlags>, out: string): Promise<void> {
  await checkWritable(out, ...asking.files);
  const events = isOnServer(asking)
    ? await (await import("./decluster-on-server")).declusterOnServer(asking, out)
    : await (await import("./decluster-here")).declusterHere(asking, out);
  printResult(asking.flags, { events, out }, () => `Declustered ${formatCell(events)} events into ${inert(out)}.`);
}
