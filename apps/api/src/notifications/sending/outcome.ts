/** What came of one attempt at a delivery. */
export interface Outcome {
  /** `refused` is a failure that trying again would not mend. */
  result: "delivered" | "failed" | "refused";
  message: string;
  responseCode?: number;
  /** The least wait before the next attempt, if the receiver asked for one. */
  retryAfterSeconds?: number;
  /** The recipients that the mail server took at this attempt. */
  accepted?: string[];
}

/** Rejects as soon as `signal` aborts, for work that cannot itself be stopped. */
export function untilAborted<Value>(work: Promise<Value>, signal: AbortSignal): Promise<Value> {
  return new Promise((resolve, reject) => {
    if (signal.aborted) reject(signal.reason);
    signal.addEventListener("abort", () => reject(signal.reason), { once: true });
    work.then(resolve, reject);
  });
}
