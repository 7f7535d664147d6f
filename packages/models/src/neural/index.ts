import type { ModelDefinition } from "../model-definition";

export const neuralModels: ModelDefinition[] = [];
