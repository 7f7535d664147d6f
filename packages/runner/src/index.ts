export { OutOfMemory, ProcessCrash, QueueFull, TaskError, TimeLimitExceeded } from "./errors";
export { type PoolSettings, ProcessPool, type RunOptions } from "./process-pool";
export { serveTasks, type TaskContext } from "./serve-tasks";
