import { Random } from "@aftershock/base";
import { expect } from "vitest";
import type { Journeys } from "../testing/journey";

const DAY = 86_400_000;
const MONDAY = Date.UTC(2023, 0, 2);

/** Thirty weeks of twenty tickets a day on average, from Monday to Friday. The last comes on a Friday. */
function weekdayTickets(): string {
  const random = new Random(1);
  const times: string[] = [];
  for (let days = random.exponential() / 20; days < 210; days += random.exponential() / 20) {
    if (Math.floor(days) % 7 < 5) times.push(new Date(MONDAY + days * DAY).toISOString());
  }
  return ["time", ...times].join("\n");
}

export default {
  async "a dataset is forecast by day with no run and no choices, and backtested"(site) {
    const { api } = await site.owner();
    const datasetId = await api.addDataset((await site.fitted()).projectId, weekdayTickets());
    const visitor = await site.asOwner();
    await visitor.visit(`/datasets/${datasetId}/forecast`);
    await visitor.see(/In the 7 days after .*, expect about (9\d|10\d) events/);
    await visitor.see(/was tried at \d+ earlier times/);
    const days = (await visitor.table("Counts by period")).map(([, , expected]) => Number(expected));
    // After the rest of Friday come Saturday, Sunday and Monday.
    expect(days[1] + days[2]).toBeLessThan(0.5);
    expect(Math.abs(days[3] - 20)).toBeLessThan(3);
    await visitor.check();

    await visitor.fill({ Origins: "4" });
    await visitor.click("Run backtest");
    const methods = (await visitor.table("Scores")).map(([method]) => method);
    expect(methods).toEqual(expect.arrayContaining(["seasonal-naive", "recent-quantile"]));
    expect(await visitor.table("Forecasts with no model")).toHaveLength(4);
    await visitor.check();
  },
} satisfies Journeys;
