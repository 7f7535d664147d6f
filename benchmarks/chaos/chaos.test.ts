import { expect, test } from "vitest";
import { runChaos } from "./chaos";

test("killing the API, Temporal, Postgres and the worker loses no accepted run and doubles none", {
  timeout: 480_000,
}, async () => {
  const report = await runChaos({ seed: 1, rounds: 1 });
  expect(report).toMatchObject({
    kills: { api: 1, temporal: 1, postgres: 1, worker: 1 },
    lost: 0,
    doubled: 0,
    altered: 0,
  });
  expect(report.accepted).toBeGreaterThanOrEqual(4);
});
