import type { ProcessDefinition } from "@aftershock/process";
import { callAndResponse, trigger } from "./delayed-processes";
import { bivariateHawkesProcesses, typedHawkes, unmarkedHawkesProcesses } from "./hawkes-processes";
import { renewal, selfCorrectingStress, sinePoisson, steadyPoisson } from "./simple-processes";
import { slowMark } from "./slow-mark";

export const BUILT_IN_PROCESSES: readonly ProcessDefinition[] = [
  steadyPoisson,
  typedHawkes,
  selfCorrectingStress,
  renewal,
  ...unmarkedHawkesProcesses,
  slowMark,
  trigger,
  callAndResponse,
  sinePoisson,
  ...bivariateHawkesProcesses,
];
