/** How a caller follows and stops a long computation. */
export interface JobControl {
  /** An aborted job rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?(done: number, total: number): void;
}

const TURN_MILLISECONDS = 50;

/** A function to await often in a long loop. Now and then it gives the event loop a turn, and it throws once aborted. */
export function pacer(signal?: AbortSignal): () => Promise<void> {
  let lastTurn = performance.now();
  return async () => {
    if (performance.now() - lastTurn > TURN_MILLISECONDS) {
      await new Promise((resolve) => setImmediate(resolve));
      lastTurn = performance.now();
    }
    signal?.throwIfAborted();
  };
}
