export { announceChange, ChangeFeed } from "./changes";
export type { Engine, EngineKind, Work, WorkKind } from "./engine";
export * from "./holdout";
export { asJson } from "./json";
export { HeldLease, LEASE_SECONDS, LeaseLostError } from "./lease";
export * from "./work";
export * from "./workers";
