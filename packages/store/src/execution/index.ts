export { announceChange, ChangeFeed } from "./changes";
export type { Engine, EngineKind, Work, WorkKind } from "./engine";
export { LEASE_SECONDS, Lease, LeaseLostError } from "./lease";
export * from "./work";
export * from "./workers";
