export { announceChange, ChangeFeed } from "./changes";
export type { Engine, EngineKind, Work, WorkKind } from "./engine";
export { cancelWork, isFinished, isWorkFinished, UNFINISHED, unfinishedWork } from "./work";
export * from "./workers";
