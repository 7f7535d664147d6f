/** Messages cross by structured cloning, so they may hold typed arrays but no functions. */
export type ToChild =
  { type: "task"; task: unknown } | { type: "answer"; id: number; value: unknown } | { type: "stopSoon" };

export type ToParent =
  | { type: "call"; id: number; method: string; args: unknown[] }
  | { type: "finished"; result: unknown }
  | { type: "failed"; message: string; trace: string; expected?: unknown };
