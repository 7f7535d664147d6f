import { existsSync } from "node:fs";
import { expect, it, onTestFinished, vi } from "vitest";
import { OutOfMemory, ProcessCrash, QueueFull, TimeLimitExceeded } from "./errors";
import { type PoolSettings, ProcessPool } from "./process-pool";

type Identity = { pid: number; folder: string; variable?: string };

function poolOf(settings: Partial<PoolSettings> = {}): ProcessPool {
  const pool = new ProcessPool({ entry: "packages/runner/src/testing/test-tasks.ts", idleSeconds: 60, ...settings });
  onTestFinished(() => pool.close(new Error("Closed.")));
  return pool;
}

it("reuses a process, which inherits the environment, calls its host and outlives an error", async () => {
  vi.stubEnv("RUNNER_TEST", "inherited");
  const pool = poolOf({ reusesAfterError: true, temporaryFolder: true });
  const first = await pool.run<Identity>("identify");
  vi.unstubAllEnvs();
  expect([first.variable, existsSync(first.folder)]).toEqual(["inherited", true]);
  expect(await pool.run("ask", { host: { answer: (values: Float64Array) => 2 * values[0] } })).toBe(3);
  await expect(pool.run("refuse")).rejects.toMatchObject({ message: "Too far.", expected: "range" });
  expect(await pool.run("identify")).toEqual(first);

  await expect(pool.run("exit")).rejects.toThrow(new ProcessCrash("Its process ended with code 3.", { cause: "" }));
  expect(existsSync(first.folder)).toBe(false);
  expect((await pool.run<Identity>("identify")).pid).not.toBe(first.pid);
});

it("gives keys turns, bounds each key's queue, and drops a task that is cancelled while it waits", async () => {
  const pool = poolOf({ size: 1, mostWaiting: 3 });
  const order: string[] = [];
  const ask = (name: string, waitingSignal?: AbortSignal): Promise<unknown> =>
    pool.run("ask", { key: name[0], host: { answer: () => order.push(name) }, waitingSignal });
  const gone = new AbortController();
  const accepted = [ask("a1", gone.signal), ask("a2"), ask("a3"), ask("a4"), ask("b1"), ask("b2"), ask("c1")];
  const dropped = ask("c2", gone.signal);
  await expect(ask("a5")).rejects.toBeInstanceOf(QueueFull);
  gone.abort(new Error("Gone."));
  await expect(dropped).rejects.toThrow("Gone.");
  await Promise.all(accepted);
  expect(order).toEqual(["a1", "b1", "c1", "a2", "b2", "a3", "a4"]);
});

it("starts a second process for a task that has waited, and kills one whose task is cancelled", async () => {
  const pool = poolOf({ size: 2, growAfterSeconds: 0.05 });
  const cancel = new AbortController();
  const spinning = pool.run("spin", { signal: cancel.signal });
  const second = pool.run("identify");
  expect(pool.busy).toBe(1);
  await second;
  cancel.abort(new Error("Cancelled."));
  await expect(spinning).rejects.toThrow("Cancelled.");
  expect(pool.busy).toBe(0);
});

it("ends a task that passes a limit, or whose host fails", async () => {
  await expect(poolOf({ seconds: 0.2 }).run("spin")).rejects.toBeInstanceOf(TimeLimitExceeded);
  await expect(poolOf({ memoryMegabytes: 300 }).run("allocate")).rejects.toBeInstanceOf(OutOfMemory);
  const host = { answer: () => Promise.reject(new Error("No database.")) };
  await expect(poolOf().run("ask", { host })).rejects.toThrow("No database.");
});

it("lets a running task save its work when it closes, and takes no more", async () => {
  const pool = poolOf({ size: 1 });
  const running = pool.run("untilStopped", { host: { begun: () => pool.close(new Error("Stopping."), 60) } });
  await expect(pool.run("identify")).rejects.toThrow("Stopping.");
  expect(await running).toBe("saved");
  await expect(pool.run("identify")).rejects.toThrow("Stopping.");
});
