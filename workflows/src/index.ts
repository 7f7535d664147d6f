export * from "./orchestration";
export * from "./task-queues";
export * from "./workflows";
