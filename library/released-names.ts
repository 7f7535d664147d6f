// 0.1.0 exported these inner values as types only, for `typeof`. The values are gone, and their types stay.
import type { ModelDefinition, ObjectiveDescription, ProcessDefinition } from "@aftershock/process";

/** @deprecated Use `describeModels`. */
export declare const MODELS: readonly ModelDefinition[];
/** @deprecated Use `describeModels`. */
export declare const classicalModels: ModelDefinition[];
/** @deprecated Use `describeModels`. */
export declare const neuralModels: ModelDefinition[];
/** @deprecated Use `describeObjectives`. */
export declare const OBJECTIVES: readonly ObjectiveDescription[];
/** @deprecated Use `describeProcesses`. */
export declare const PROCESSES: readonly ProcessDefinition[];
/** @deprecated It could never be called from the library. */
export declare function csvCell(value: string | number | null | undefined): string;
/** @deprecated It could never be called from the library. */
export declare function findPartFiles(folder: string): Promise<string[]>;
