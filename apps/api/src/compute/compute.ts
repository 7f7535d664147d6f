import type { TaskInput, TaskName, TaskResult } from "./tasks";

/** Where tasks run. */
export interface Compute {
  /** A task whose `signal` has aborted before its turn comes is not run. */
  run<Name extends TaskName>(name: Name, input: TaskInput<Name>, signal?: AbortSignal): Promise<TaskResult<Name>>;
  close(): Promise<void>;
}
