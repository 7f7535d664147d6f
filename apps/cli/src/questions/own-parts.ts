import { addAnalyzeFlags } from "../analysis/flags";
import { addSearchFlags } from "../changepoints/flags";
import { addExplainFlags } from "../explanation/flags";
import { addFitFlags } from "../fit/flags";
import { addSimulateFlags, SOURCE_HELP } from "../simulation/flags";
import { addSampleFlags } from "../spatial/flags";
import { addStudyFlags } from "../study/flags";
import type { OwnParts } from "./asking";
import { addExportFlags } from "./export-flags";

/** By question, for the commands that have flags or files of their own. Every other command needs no code. */
export const OWN_PARTS: Record<string, OwnParts | undefined> = {
  changepoints: { addFlags: addSearchFlags, load: () => import("../changepoints/search") },
  evaluate: {
    addFlags: (command) =>
      addExportFlags(command.option("--events-out <file>", "Write each scored event's scores to this CSV file.")),
    load: async () => ({ run: (await import("./event-scores")).runEvaluate }),
  },
  compare: {
    modelHelp: 'a model file, a process as in "hawkes:decay=2", or scores in the form of "evaluate --events-out"',
    addFlags: addExportFlags,
    load: async () => ({ run: (await import("./event-scores")).runCompare }),
  },
  sample: { addFlags: addSampleFlags, load: () => import("../spatial/sample") },
  explain: { addFlags: addExplainFlags, load: () => import("../explanation/explain") },
  analysis: { addFlags: addAnalyzeFlags, load: () => import("../analysis/analyze") },
  fit: { addFlags: addFitFlags, load: () => import("../fit/fit") },
  study: { addFlags: addStudyFlags, load: () => import("../study/study") },
  simulate: { modelHelp: SOURCE_HELP, addFlags: addSimulateFlags, load: () => import("../simulation/simulate") },
};
