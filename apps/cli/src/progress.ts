import { createRequire } from "node:module";
import { audience } from "./audience";
import { inert } from "./output";

export interface Progress {
  update(done: number, total: number, detail?: string): void;
  stop(): void;
}

/** A progress bar on standard error, drawn only when that is a terminal. */
export function startProgress(label: string): Progress {
  if (audience) {
    const { onProgress } = audience;
    return { update: (done, total, detail = "") => onProgress(label, done, total, detail), stop: () => {} };
  }
  if (!process.stderr.isTTY) return { update: () => {}, stop: () => {} };
  const { SingleBar } = createRequire(import.meta.url)("cli-progress") as typeof import("cli-progress");
  const bar = new SingleBar({
    format: "{label} {bar} {value}/{total} {detail}",
    barCompleteChar: "█",
    barIncompleteChar: "░",
    barsize: 24,
    clearOnComplete: true,
    linewrap: true,
  });
  bar.start(1, 0, { label, detail: "" });
  return {
    update: (done, total, detail = "") => {
      bar.setTotal(total);
      bar.update(done, { detail: inert(detail) });
    },
    stop: () => bar.stop(),
  };
}
