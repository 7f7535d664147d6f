import type { ChangePointsResult } from "@aftershock/questions/changepoints/schema";
import { ask, isOnServer } from "../questions/ask";
import type { Asking } from "../questions/asking";
import { checkExport, type ExportFlags, present } from "../questions/present";
import type { SearchFlags } from "./flags";

export async function run(asking: Asking<SearchFlags & ExportFlags>): Promise<void> {
  const { joint, separate, curves } = asking.flags;
  const input = { ...asking.input, ...(joint && { sequences: "joint" }), ...(separate && { sequences: "separate" }) };
  await checkExport(asking);
  // A wrong detector or option is refused before a long file is read.
  if (!isOnServer(asking)) (await import("@aftershock/changepoints")).resolveChangePointRequest(asking.input);
  const { result } = await ask<ChangePointsResult>({ ...asking, input });
  await present(asking, result, curves ? result : { ...result, curves: undefined });
}
