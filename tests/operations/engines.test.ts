import { afterAll, beforeAll, describe } from "vitest";
import { fanOutScenarios } from "./testing/fan-out-scenarios";
import { type Installation, install } from "./testing/installation";
import { scheduleScenarios } from "./testing/schedule-scenarios";
import { temporalScenarios } from "./testing/temporal-scenarios";
import { workerScenarios } from "./testing/worker-scenarios";

// The two engines run side by side, since much of the time goes to waiting for heartbeats and timers.
describe.concurrent.each(["temporal", "embedded"] as const)("on the %s engine", (engine) => {
  let installation: Installation;
  beforeAll(async () => {
    installation = await install(engine);
  });
  afterAll(() => installation?.close());

  describe("in turn", { concurrent: false }, () => {
    workerScenarios(() => installation);
    fanOutScenarios(() => installation);
    scheduleScenarios(() => installation);
    if (engine === "temporal") temporalScenarios(() => installation);
  });
});
