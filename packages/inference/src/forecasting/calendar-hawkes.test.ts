import { Random } from "@aftershock/base";
import { type EventLog, splitData } from "@aftershock/events";
import { sum } from "@aftershock/numerics";
import { logLikelihood } from "@aftershock/process";
import { describe, expect, it } from "vitest";
import { fit } from "../fitting/fit";
import { resolveFitRequest } from "../fitting/fit-request";
import type { FittedModel } from "../fitting/fitted-model";
import { loadModel, saveModel } from "../fitting/model-file";
import { prepareSplits, train } from "../fitting/train";
import { predict } from "../prediction/predict";
import { day, NEW_YORK, NUMBERS, officeTimes, poissonTimes, steadyTimes, streamLog } from "../testing/streams";
import { forecast } from "./forecast";

const request = resolveFitRequest({ model: "calendar-hawkes" });

async function fitted(log: EventLog): Promise<FittedModel> {
  return (await train(prepareSplits({ train: log }), request)).model;
}

describe("calendar-hawkes", () => {
  it("keeps local hours, weekends and holidays across a change of the clocks, also once saved", async () => {
    const closed = ["2023-07-04", "2023-09-04", "2023-10-09"];
    const log = streamLog(officeTimes("2023-06-20", "2023-11-01", closed), { ...NEW_YORK, holidays: "US" });
    const model = await loadModel(saveModel(await fitted(log)));
    const unobserved = [{ start: day("2023-11-01T05:00Z"), end: day("2023-11-22T05:00Z") }];
    const asked = { horizon: 5, at: unobserved[0].end, by: "hour", samples: 200 } as const;
    const [{ periods = [] }] = (await forecast(model, { ...log, unobserved }, asked)).forecasts;
    const hours = periods.map(({ count }) => count.mean);
    // Wednesday and Friday are open, and between them lies Thanksgiving.
    expect(Math.abs(sum(hours, 9, 13) - 12)).toBeLessThan(2.5);
    expect(sum(hours) - sum(hours, 9, 13) - sum(hours, 57, 61)).toBeLessThan(0.1);

    // A span that is no whole number of weeks must not move the history off its calendar.
    const odd = { ...log, unobserved: [{ ...unobserved[0], start: day("2023-10-31T19:00Z") }] };
    const [later] = (await forecast(model, odd, asked)).forecasts;
    expect(later.count.mean).toBeCloseTo(sum(hours), 0);

    // From 08:00 the wait is an hour, and then a third of one.
    const [next] = predict(model, log, { at: day("2023-11-01T12:00Z") }).predictions;
    expect(Math.abs(24 * next.quantiles[0.5] - (1 + Math.LN2 / 3))).toBeLessThan(0.08);
  });

  it("reports the likelihood that its law gives", async () => {
    const log = streamLog(
      officeTimes("2023-09-01", "2023-11-20"),
      NEW_YORK,
      (time) => `kind ${Math.floor(time * 1e5) % 2}`,
    );
    const parts = prepareSplits(splitData({ log }, "70/30/0"));
    let reported: number | undefined;
    const { model } = await train(parts, request, {
      onEpoch: ({ validationLogLikelihood }) => {
        reported = validationLogLikelihood;
      },
    });
    expect(reported).toBeCloseTo(logLikelihood(model, parts.validation ?? log), 6);
  });

  it("recovers the share of events that are bursts", async () => {
    const random = new Random(4);
    const times = steadyTimes(1, 0, 2000);
    // Each event has a child with chance 0.4, about 0.02 later.
    for (const time of times) if (random.uniform() < 0.4) times.push(time + 0.02 * random.exponential());
    const { parameters } = (await fitted(streamLog(times))).process;
    expect(Math.abs(Number(parameters?.burstShare) - 0.4)).toBeLessThan(0.07);
  });

  it("follows a level and a mark that came after its training", async () => {
    const random = new Random(3);
    const markOf = (time: number): string => (time > 940 && random.uniform() < 0.5 ? "new" : "old");
    const log = streamLog(
      poissonTimes((time) => (time > 900 ? 2 : 1 + 0.4 * Math.sin(time / 60)), 2, 0, 1000),
      NUMBERS,
      markOf,
    );
    const { model } = await fit(log, request);
    const [{ count, marks }] = (await forecast(model, log, { horizon: 30, samples: 200 })).forecasts;
    expect(count.mean).toBeGreaterThan(46);
    expect(Math.abs(marks[1].count.mean / count.mean - 0.5)).toBeLessThan(0.13);
  });

  it("is less sure after less data, and counts no unobserved time", async () => {
    const spread = async (log: EventLog): Promise<number[]> => {
      const [{ count }] = (await forecast(await fitted(log), log, { horizon: 100, samples: 250 })).forecasts;
      return [count.mean, (count.quantiles[0.95] - count.quantiles[0.05]) / count.mean];
    };
    const long = streamLog([...steadyTimes(1, 0, 1500), ...steadyTimes(1, 3000, 3100)]);
    const [mean, narrow] = await spread({ ...long, unobserved: [{ start: 1500, end: 3000 }] });
    const [, wide] = await spread(streamLog(steadyTimes(1, 0, 30)));
    expect(Math.abs(mean - 100)).toBeLessThan(10);
    expect(wide).toBeGreaterThan(1.7 * narrow);
  });
});
