import { type Client, type Job, type WaitOptions, WorkError } from "@aftershock/client";
import { inert, warn } from "../output";
import { startProgress } from "../progress";

interface Work {
  status: string;
  progress?: number;
  epoch?: number;
  maxEpochs?: number | null;
  stage?: string | null;
  waitingFor?: string | null;
}

/** Waits for a run, job or import with a progress bar, and says once what holds it up, if anything does. */
export function withProgress<Result>(
  label: string,
  wait: (options: WaitOptions<Work>) => Promise<Result>,
): Promise<Result> {
  const bar = startProgress(label);
  const said = new Set<string>();
  const onUpdate = ({ status, progress = 0, epoch, maxEpochs, stage, waitingFor }: Work): void => {
    const [done, total] = epoch === undefined ? [Math.round(100 * progress), 100] : [epoch, maxEpochs ?? epoch + 1];
    bar.update(done, total, waitingFor ?? stage ?? status.toLowerCase());
    if (!waitingFor || process.stderr.isTTY || said.has(waitingFor)) return;
    said.add(waitingFor);
    process.stderr.write(`${inert(waitingFor)}\n`);
  };
  return wait({ onUpdate }).finally(bar.stop);
}

/** For work that is shown however it ended: a failure or a cancellation only sets the exit code. */
export function tolerateEnding(error: unknown): void {
  if (!(error instanceof WorkError)) throw error;
  process.stderr.write(`Error: ${inert(error.message)}\n`);
  process.exitCode = 1;
}

/** Waits for a job to succeed, and prints its warnings. */
export async function finishJob(client: Client, id: string): Promise<Job> {
  const job = await withProgress("Working", (wait) => client.waitForJob(id, wait));
  for (const warning of job.warnings) warn(warning);
  return job;
}
