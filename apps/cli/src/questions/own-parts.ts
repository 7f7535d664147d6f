import { addAnalyzeFlags } from "../analysis/flags";
import { addSearchFlags } from "../changepoints/flags";
import { addExplainFlags } from "../explanation/flags";
import { addFitFlags } from "../fit/flags";
import { addSimulateFlags, SOURCE_HELP } from "../simulation/flags";
import { addSampleFlags } from "../spatial/flags";
import { addStudyFlags } from "../study/flags";
import type { OwnParts } from "./asking";

/** By question, for the commands that have flags or files of their own. Every other command needs no code. */
export const OWN_PARTS: Record<string, OwnParts | undefined> = {
  changepoints: { addFlags: addSearchFlags, load: () => import("../changepoints/search") },
  sample: { addFlags: addSampleFlags, load: () => import("../spatial/sample") },
  explain: { addFlags: addExplainFlags, load: () => import("../explanation/explain") },
  analysis: { addFlags: addAnalyzeFlags, load: () => import("../analysis/analyze") },
  fit: { addFlags: addFitFlags, load: () => import("../fit/fit") },
  study: { addFlags: addStudyFlags, load: () => import("../study/study") },
  simulate: { modelHelp: SOURCE_HELP, addFlags: addSimulateFlags, load: () => import("../simulation/simulate") },
};
