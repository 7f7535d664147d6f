export * from "./classical";
export * from "./model-definition";
export * from "./neural";
export type * from "./point-process";
