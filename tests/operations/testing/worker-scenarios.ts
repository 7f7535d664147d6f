import { type CommandProcess, eventually } from "@aftershock/cli/testing";
import { expect, test } from "vitest";
import type { Installation } from "./installation";

/** Some seconds of training, of which the three disturbances take a tenth of a second each. */
const EPOCHS = 200;
const LONG_FIT = { model: "rmtpp", seed: 5, options: { epochs: EPOCHS, patience: EPOCHS } };
const ENDLESS_FIT = { model: "rmtpp", options: { epochs: 100_000, patience: 100_000 } };
const OUTCOME = "epoch metrics { test { logLikelihood rmse } } epochs { step epoch loss validationLogLikelihood }";

interface NamedWorker {
  name: string;
  process: CommandProcess;
}

/** They leave one worker running, with one slot. */
export function workerScenarios(installation: () => Installation): void {
  const checkpointAfter = (runId: string, step: number): Promise<{ step: number }> =>
    eventually(`a checkpoint after step ${step}`, () =>
      installation().store.db.checkpoint.findFirst({ where: { runId, step: { gt: step } }, select: { step: true } }),
    );

  test("a run says what it waits for, and one that runs out of memory fails alone", async () => {
    const { session, startRun, withOwnWorker } = installation();
    const waitingFor = async (id: string): Promise<string> =>
      (await session.read<{ waitingFor: string }>("run", id, "waitingFor")).waitingFor;
    const hungry = await startRun({
      model: "rmtpp",
      device: "GPU",
      options: { width: 512, batchSize: 4096, minSteps: 1, chunkLength: 8, context: 1024 },
    });
    const modest = await startRun({ model: "poisson", device: "GPU" });
    const onCpu = await startRun({ model: "poisson" });
    expect(await waitingFor(modest)).toMatch(/GPU worker: none is connected/);

    await withOwnWorker({ devices: ["GPU"], slots: 1, jobMemory: 400 }, async () => {
      expect(await session.ended("run", hungry)).toMatchObject({
        status: "FAILED",
        error: expect.stringMatching(/out of memory.*400 MB/),
      });
      expect(await session.ended("run", modest)).toMatchObject({ status: "SUCCEEDED" });
      expect(await waitingFor(onCpu)).toMatch(/Waiting for a worker: none is connected/);
      expect(await session.call("{ queues { name queued workers } }")).toEqual([
        { name: "cpu", queued: 1, workers: 0 },
        { name: "gpu", queued: 0, workers: 1 },
        { name: "jobs", queued: 0, workers: 0 },
      ]);
    });
    await session.mutate("cancelRun", { id: onCpu }, "run");
  });

  test("a run that is killed, frozen and handed on ends exactly as an undisturbed one", {
    timeout: 480_000,
  }, async () => {
    const { session, store, addWorker, startRun } = installation();
    const add = async (name: string): Promise<NamedWorker> => ({
      name,
      process: await addWorker("--name", name, "--slots", "1"),
    });
    const untouched = new Set(await Promise.all(["first", "second", "third"].map(add)));
    const runId = await startRun(LONG_FIT);
    const outcomesOn = ({ process }: NamedWorker): string[] =>
      [...process.stderr().matchAll(new RegExp(`${runId}.*"outcome":"(\\w+)"`, "g"))].map(([, outcome]) => outcome);
    /** Waits until a worker that has not had the run yet has moved its checkpoint on. */
    const nextHolder = async (): Promise<NamedWorker> => {
      const earlier = await store.db.checkpoint.findUnique({ where: { runId }, select: { step: true } });
      const holder = await eventually("another worker to take the run", async () => {
        const { workerId } = await store.db.run.findUniqueOrThrow({ where: { id: runId }, select: { workerId: true } });
        const row = workerId ? await store.db.worker.findUnique({ where: { id: workerId } }) : null;
        return [...untouched].find(({ name }) => name === row?.name);
      });
      untouched.delete(holder);
      await checkpointAfter(runId, earlier?.step ?? 0);
      return holder;
    };

    await (await nextHolder()).process.stop("SIGKILL");
    const undisturbedId = await startRun(LONG_FIT);
    const frozen = await nextHolder();
    frozen.process.child.kill("SIGSTOP");
    const stopped = await nextHolder();
    frozen.process.child.kill("SIGCONT");
    expect(await stopped.process.stop("SIGTERM")).toBe(0);
    expect(outcomesOn(stopped)).toContain("handed_over");

    const disturbed = await session.ended<{ epochs: { epoch: number }[] }>("run", runId, OUTCOME);
    const undisturbed = await session.ended("run", undisturbedId, OUTCOME);
    expect(disturbed).toEqual({ ...undisturbed, id: runId, status: "SUCCEEDED" });
    expect(disturbed.epochs.map(({ epoch }) => epoch)).toEqual(Array.from({ length: EPOCHS }, (_, index) => index + 1));
    // It finds its lease gone, or, if it was frozen inside a transaction, its connection.
    expect(outcomesOn(frozen)[0]).toMatch(/lost|fault/);
    const { nodes } = await session.call<{ nodes: object[] }>("{ workers { nodes { name state } } }");
    expect(nodes).toContainEqual({ name: stopped.name, state: "STOPPED" });
  });

  test("cancelling a run ends its process, and nothing more is written", async () => {
    const { session, store, startRun } = installation();
    const runId = await startRun(ENDLESS_FIT);
    await checkpointAfter(runId, 0);
    await session.mutate("cancelRun", { id: runId }, "run");
    const epochs = await store.db.epoch.count({ where: { runId } });
    // The worker has one slot, which the endless fit would never give up.
    expect(await session.ended("run", await startRun({ model: "poisson" }))).toMatchObject({ status: "SUCCEEDED" });
    expect(await session.ended("run", runId)).toMatchObject({ status: "CANCELLED" });
    expect(await store.db.epoch.count({ where: { runId } })).toBe(epochs);
    expect(await store.db.checkpoint.count({ where: { runId } })).toBe(0);
  });

  test("bad input fails a run at the first try, and shows in the activity", async () => {
    const { session, store, projectId, startRun } = installation();
    const datasetId = await session.addDataset(projectId, "time\n1\n");
    const runId = await startRun({ datasetId, model: "hawkes" });
    expect(await session.ended("run", runId)).toMatchObject({
      status: "FAILED",
      error: expect.stringMatching(/event/),
    });
    expect(await store.db.run.findUnique({ where: { id: runId }, select: { attempt: true } })).toEqual({ attempt: 1 });
    expect(await store.db.activity.count({ where: { subjectId: runId, action: "run.failed" } })).toBe(1);
  });
}
