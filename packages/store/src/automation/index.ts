export * from "./named-models";
export * from "./schedules";
export * from "./sweeps";
export * from "./timing";
