/** The task threw. `expected` is what its process's `describeExpected` made of the error, if anything. */
export class TaskError extends Error {
  constructor(
    message: string,
    readonly trace: string,
    readonly expected?: unknown,
  ) {
    super(message);
  }
}

/** The process died during a task, which may succeed another time. `cause` is the end of its standard error. */
export class ProcessCrash extends Error {}

export class OutOfMemory extends Error {
  override readonly message: string = "The task ran out of memory.";
}

export class TimeLimitExceeded extends Error {
  constructor(readonly seconds: number) {
    super(`The task took more than ${seconds} seconds.`);
  }
}

export class QueueFull extends Error {
  override readonly message: string = "Too many tasks are waiting.";
}
