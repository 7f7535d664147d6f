import { eventually } from "@aftershock/cli/testing";
import { datedForecasts, forecast, loadModel } from "@aftershock/inference";
import { loadDataset } from "@aftershock/store";
import { expect, test } from "vitest";
import type { Installation } from "./installation";

interface Trial {
  id: string;
  status: string;
  stoppedEarly: boolean;
  epoch: number;
  options: { learningRate: number };
  startedAt: string;
  finishedAt: string;
}

/** They need a running worker. */
export function fanOutScenarios(installation: () => Installation): void {
  test("a forecast waits for its run, is shared out in parts, and equals one computed in one piece", async () => {
    const { session, store, startRun } = installation();
    const runId = await startRun({ model: "hawkes" });
    const request = { horizon: 20, samples: 1000, seed: 3 };
    const jobId = await session.mutate("startForecast", { runId, ...request }, "job");
    const job = await session.ended<{ result: object; files: { url: string }[] }>(
      "job",
      jobId,
      "result progress files { url }",
    );

    const { datasetVersionId, modelFile } = await store.db.run.findUniqueOrThrow({
      where: { id: runId },
      include: { modelFile: true },
    });
    const { log } = await loadDataset(store, datasetVersionId);
    const whole = datedForecasts(await forecast(await loadModel(modelFile?.bytes ?? new Uint8Array()), log, request));
    expect(job).toMatchObject({ status: "SUCCEEDED", progress: 1, result: whole });
    expect(await session.download(job.files[0].url)).toContain(`,${whole.forecasts[0].count.mean},`);
    expect(await store.db.jobStep.count({ where: { jobId } })).toBe(0);
  });

  test("a sweep keeps to its cap, stops weak trials and names the best", async () => {
    const { session, datasetId, withOwnWorker } = installation();
    const dimensions = [{ name: "learningRate", values: [0.01, 0.02, 0.03, 0.000001] }];
    const request = { datasetId, model: "rmtpp", options: { epochs: 8 }, dimensions, concurrency: 1, stopWeakAfter: 1 };
    const fields = "best { id } trials { id status stoppedEarly epoch options startedAt finishedAt }";
    // With a second worker, only the cap keeps two trials from running at once.
    const { status, trials, best } = await withOwnWorker({ slots: 1 }, async () =>
      session.ended<{ trials: Trial[]; best: { id: string } }>(
        "sweep",
        await session.mutate("startSweep", request, "sweep"),
        fields,
      ),
    );

    expect(status).toBe("SUCCEEDED");
    expect(trials.map((trial) => [trial.options.learningRate, trial.status, trial.stoppedEarly])).toEqual([
      [0.01, "SUCCEEDED", false],
      [0.02, "SUCCEEDED", false],
      [0.03, "SUCCEEDED", false],
      [0.000001, "CANCELLED", true],
    ]);
    expect(trials.slice(0, 3).map((trial) => trial.id)).toContain(best.id);
    for (const [index, trial] of trials.slice(1).entries())
      expect(trial.startedAt >= trials[index].finishedAt).toBe(true);
  });

  test("cancelling a sweep cancels its trials, and cancelling one trial leaves the others", async () => {
    const { session, datasetId } = installation();
    const request = { datasetId, model: "poisson", seeds: [1, 2, 3], concurrency: 1, device: "GPU" };
    const id = await session.mutate("startSweep", request, "sweep");
    const read = (): Promise<{ status: string; trials: Trial[] }> =>
      session.read("sweep", id, "status trials { id status }");
    await eventually("the sweep to begin", async () => (await read()).status === "RUNNING");
    await session.mutate("cancelRun", { id: (await read()).trials[0].id }, "run");
    expect((await read()).trials.map(({ status }) => status)).toEqual(["CANCELLED", "QUEUED", "QUEUED"]);
    await session.mutate("cancelSweep", { id }, "sweep");
    expect((await read()).trials.map(({ status }) => status)).toEqual(["CANCELLED", "CANCELLED", "CANCELLED"]);
  });
}
