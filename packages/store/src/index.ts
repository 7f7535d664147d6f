export * from "./generated/client";
export { migrate } from "./migrate";
export { type Database, openStore, type Store } from "./store";
