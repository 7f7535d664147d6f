import { expect, test } from "vitest";
import { describeTiming } from "./timing";

test.each([
  [null, 3600, "Every hour"],
  [null, 5400, "Every 90 minutes"],
  [null, 172_800, "Every 2 days"],
  ["5 3 * * *", null, "Every day at 03:05, Europe/Paris"],
  ["0 18 * * mon", null, "Every Monday at 18:00, Europe/Paris"],
  ["0 18 * * 7", null, "Every Sunday at 18:00, Europe/Paris"],
  ["0 3 1 * *", null, "Cron 0 3 1 * *, Europe/Paris"],
  ["0 3 * * 1-5", null, "Cron 0 3 * * 1-5, Europe/Paris"],
])("cron %s or an interval of %s seconds reads as %s", (cron, intervalSeconds, words) => {
  expect(describeTiming({ cron, intervalSeconds, timeZone: "Europe/Paris" })).toBe(words);
});
