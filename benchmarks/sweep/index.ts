import { loadavg } from "node:os";
import { burstyCsv, type CommandProcess, Session, startCommand, startTestServer } from "@aftershock/cli/testing";
import { type BenchmarkContext, type BenchmarkResult, markdownTable } from "../benchmark";

interface Times {
  createdAt: string;
  finishedAt: string;
}

/** Times one sweep on one single-threaded worker and then on two. Flags: --trials (default 8) and --epochs (default 30). */
export async function run({ flags, log }: BenchmarkContext): Promise<BenchmarkResult> {
  const trials = Number(flags.trials ?? 8);
  const epochs = Number(flags.epochs ?? 30);
  const server = await startTestServer({ args: ["--no-worker"] });
  const workers: CommandProcess[] = [];
  try {
    const session = new Session(server.url, (await server.addUser("bench@example.org")).token);
    const projectId = await session.mutate("createProject", { name: "Sweeps" }, "project");
    const datasetId = await session.addDataset(projectId, burstyCsv(1, 30_000));
    const seeds = Array.from({ length: trials }, (_, seed) => seed);
    const request = { datasetId, model: "hhp", options: { epochs, patience: epochs }, seeds };

    const rows: { workers: number; seconds: number; trialSeconds: number; load: number }[] = [];
    while (workers.length < 2) {
      const worker = startCommand(["worker", "--data-dir", server.dataDir, "--slots", "1", "--json"], {
        AFTERSHOCK_THREADS: "1",
      });
      workers.push(worker);
      await worker.printed();
      log(`Sweeping on ${workers.length} worker(s)…`);
      const id = await session.mutate("startSweep", request, "sweep");
      await session.follow("sweep", id);
      const fields = "status createdAt finishedAt trials { createdAt: startedAt finishedAt }";
      const sweep = await session.read<Times & { status: string; trials: Times[] }>("sweep", id, fields);
      if (sweep.status !== "SUCCEEDED") throw new Error(`The sweep ended as ${sweep.status}.`);
      const trialSeconds = sweep.trials.reduce((sum, trial) => sum + secondsOf(trial), 0) / trials;
      rows.push({ workers: workers.length, seconds: secondsOf(sweep), trialSeconds, load: loadavg()[0] });
    }
    const markdown = markdownTable(
      ["Workers", `Seconds for ${trials} trials`, "Share of one worker's time", "Seconds a trial", "Load average"],
      rows.map((row) => [
        row.workers,
        row.seconds.toFixed(1),
        (row.seconds / rows[0].seconds).toFixed(2),
        row.trialSeconds.toFixed(1),
        row.load.toFixed(1),
      ]),
    );
    return { json: { trials, epochs, rows }, markdown };
  } finally {
    await Promise.all(workers.map((worker) => worker.stop()));
    await server.stop();
  }
}

function secondsOf({ createdAt, finishedAt }: Times): number {
  return (Date.parse(finishedAt) - Date.parse(createdAt)) / 1000;
}
