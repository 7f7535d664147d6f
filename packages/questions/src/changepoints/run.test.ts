import { datedChangePoints, findChangePoints, simulateRegimes } from "@aftershock/changepoints";
import { expect, test } from "vitest";
import { changePointsRun } from "./run";

async function searchRates(...rates: number[]) {
  const log = simulateRegimes(
    rates.map((rate, at) => ({ until: 200 * (at + 1), baselines: [rate] })),
    1,
  );
  return datedChangePoints(await findChangePoints(log), { kind: "date", unit: "day" });
}

test("a change is news once, though later events move it", async () => {
  const [steady, one, longer, two] = await Promise.all(
    [[1], [1, 4], [1, 4, 4], [1, 4, 4, 1]].map((rates) => searchRates(...rates)),
  );
  const { news } = changePointsRun;
  expect(news?.(steady, undefined)).toBeUndefined();
  expect(news?.(one, steady)).toMatch(/^A change at 1970-07-.* \(rate\)$/);
  expect(news?.(longer, one)).toBeUndefined();
  expect(news?.(two, longer)).toMatch(/^A change at 1971-08-/);
});
