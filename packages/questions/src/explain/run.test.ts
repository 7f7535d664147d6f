import { fit, simulateProcess } from "@aftershock/inference";
import { expect, it } from "vitest";
import { explainRun } from "./run";

it("refuses a range that is too long for a server, and names a limit that fits", async () => {
  const { log: short } = await simulateProcess("hawkes", { baseline: [1] }, { events: 100 });
  const { model } = await fit({ train: short }, { model: "hawkes" });
  const times = Float64Array.from({ length: 150_000 }, (_, index) => index + 1);
  const long = { ...short, sequences: [{ id: "long", times, marks: new Int32Array(times.length) }] };
  const sizeOf = (input: object) =>
    explainRun.size?.({ input, model: async () => model, events: async () => long } as never);

  await expect(sizeOf({})).rejects.toThrow(/covers 150,000 events.*--limit 100000,/);
  expect(await sizeOf({ limit: 100_000 })).toBeLessThan(1_000_000);
  expect(await sizeOf({ from: 149_001 })).toBe(1000 * 9);
});
