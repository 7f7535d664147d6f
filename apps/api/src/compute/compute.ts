import type { TaskInput, TaskName, TaskResult } from "./tasks";

export interface Requester {
  /** People take turns, so that one's many tasks do not hold up another's. */
  userId: string;
  /** A task is not run if this has aborted before its turn comes. */
  signal?: AbortSignal;
}

/** Where tasks run. */
export interface Compute {
  run<Name extends TaskName>(name: Name, input: TaskInput<Name>, requester: Requester): Promise<TaskResult<Name>>;
  close(): Promise<void>;
}
