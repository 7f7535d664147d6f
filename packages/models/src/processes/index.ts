export type { ProcessDefinition } from "./process-definition";
export { createProcess, describeProcesses, type NamedProcess, PROCESSES, type ProcessDescription } from "./registry";
