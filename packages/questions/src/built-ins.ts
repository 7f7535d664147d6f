// Importing this module registers the built-in models. Whatever starts a process that fits or loads models does so.
import { auto, byHand } from "@aftershock/inference";
import { BUILT_IN_MODELS, BUILT_IN_PROCESSES } from "@aftershock/models";
import { modelRegistry, processRegistry } from "@aftershock/process";

for (const model of [auto, ...BUILT_IN_MODELS]) modelRegistry.add(model);
modelRegistry.addUnlisted(byHand);
for (const process of BUILT_IN_PROCESSES) processRegistry.add(process);
