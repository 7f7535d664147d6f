import type { ModelDefinition } from "../model-definition";

export const classicalModels: ModelDefinition[] = [];
