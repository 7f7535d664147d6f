import type { EventLog } from "@aftershock/events";
import { mean, sum } from "@aftershock/numerics";
import { createProcess } from "@aftershock/process";
import { beforeAll, describe, expect, it } from "vitest";
import { simulateProcess } from "../forecasting/simulate-process";
import { intensityCurve } from "../prediction/intensity-curve";
import { declusteredCatalogue, Explainer, explain, influenceByMark } from ".";

const baseline = [0.3, 0.2];
const decay = 2;
const branching = [
  [0.4, 0.1],
  [0.3, 0.2],
];
const model = createProcess("hawkes", { baseline, branching, decay });
const END = 150;
let log: EventLog;
let times: number[];
let marks: number[];

beforeAll(async () => {
  ({ log } = await simulateProcess("hawkes", { baseline, branching, decay }, { horizon: END, sequences: 2 }));
  [times, marks] = [[...log.sequences[0].times], [...log.sequences[0].marks]];
});

const particle = (source: number, target: number, time: number): number =>
  branching[target][marks[source]] * decay * Math.exp(-decay * (time - times[source]));
const close = (values: number[]) => values.map((value) => expect.closeTo(value, 10));

describe("explaining a Hawkes process", () => {
  it("gives each event the offspring that it is expected to have before the end", async () => {
    const { events } = await explain(model, log);
    for (const { index, lifetimeInfluence, netInfluenceByMark } of events) {
      const wanted = branching.map((row) => row[marks[index]] * (1 - Math.exp(-decay * (END - times[index]))));
      expect([...netInfluenceByMark, lifetimeInfluence]).toEqual(close([...wanted, sum(wanted)]));
    }
    expect(events).toHaveLength(times.length);
  });

  it("traces one event's influence and its integral", async () => {
    const { curve, group } = await explain(model, log, {
      from: times[20] - 1,
      to: times[20] + 3,
      group: { events: [20] },
    });
    const last = (curve?.times.lastIndexOf(times[20]) ?? 0) - 1;
    const wanted = curve?.times.map((time, point) => (point > last ? particle(20, 1, time) : 0)) ?? [];
    expect(group?.influence[1]).toEqual(close(wanted));
    expect(group?.cumulativeInfluence[1].at(-1)).toBeCloseTo(branching[1][marks[20]] * (1 - Math.exp(-3 * decay)), 10);
  });

  it("has particles that sum to the model's own intensity", async () => {
    const explainer = new Explainer(model, log, { from: 40, to: 60 });
    const groups = await Promise.all(model.marks.map((mark) => explainer.group({ marks: [mark] }, 300)));
    const own = intensityCurve(model, log, { from: 40, to: 60, points: 300 });
    for (const [mark, rates] of own.byMark.entries()) {
      const summed = rates.map((_, point) => baseline[mark] + sum(groups.map((group) => group.particle[mark][point])));
      expect(summed).toEqual(rates.map((rate) => expect.closeTo(rate, 4)));
      expect(explainer.curve(300).intensity[mark]).toEqual(close(summed));
    }
  });

  it.each(["exponential", "half-sine", "power-law"])(
    "finds the likeliest parent of all, with the %s kernel",
    async (kernel) => {
      const explainer = new Explainer(createProcess("hawkes", { baseline, branching, kernel, width: 4 }), log, {
        from: 30,
        to: 70,
      });
      for (const { index, backgroundProbability, parent, parentProbability } of (await explainer.events()).events) {
        const { intensity, sources } = explainer.attribution(index);
        expect(backgroundProbability).toBeCloseTo(baseline[marks[index]] / intensity, 10);
        expect(parentProbability).toBeCloseTo((sources[0]?.influence ?? 0) / intensity, 8);
        if (sources.length > 0) expect(parent).toBe(sources[0].index);
      }
    },
  );

  it("attributes an event to each earlier one by the kernel", () => {
    const { sources } = new Explainer(model, log).attribution(50);
    expect(sources.map(({ influence }) => influence)).toEqual(
      close(sources.map(({ index }) => particle(index, marks[50], times[50]))),
    );
    expect(sources.length).toBeGreaterThan(1);
  });

  it("sums up influence by mark over all sequences, or over a sample", async () => {
    const each = await Promise.all(log.sequences.map(({ id }) => explain(model, log, { sequence: id })));
    const events = each.flatMap((explanation) => explanation.events);
    const { marks: found } = await influenceByMark(model, log);
    const meanOf = (mark: string): number =>
      mean(events.filter((e) => e.mark === mark).map((e) => e.lifetimeInfluence));
    expect(found.map((summary) => summary.mean)).toEqual(close(model.marks.map(meanOf)));
    const sampled = await influenceByMark(model, log, { limit: 40 });
    expect([sampled.events < 50, sampled.totalEvents]).toEqual([true, events.length]);
  });

  it("ends a range early rather than pass the limit", async () => {
    const { events, isNarrowed, to } = await explain(model, log, { from: times[10], limit: 5 });
    expect([events.map(({ index }) => index), isNarrowed]).toEqual([[10, 11, 12, 13, 14], true]);
    expect(to).toBeLessThan(times[15]);
  });

  it("declusters into a catalogue whose background has the true rate, and keeps formulas out of it", async () => {
    const { log: long, truth } = await simulateProcess("hawkes", { decay: 20 }, { horizon: 5000 });
    const named = { ...long, sequences: [{ ...long.sequences[0], id: "=1+1" }] };
    const rowsOf = async (backgroundOnly: boolean): Promise<string[][]> => {
      let text = "";
      for await (const chunk of declusteredCatalogue(truth, named, { backgroundOnly })) text += chunk;
      return text
        .trim()
        .split("\n")
        .map((line) => line.split(","));
    };
    const [header, ...rows] = await rowsOf(false);
    const column = (name: string): string[] => rows.map((row) => row[header.indexOf(name)]);
    expect(sum(column("background_probability").map(Number)) / 5000).toBeCloseTo(0.5, 1.5);
    expect(column("cluster").every((root) => rows[Number(root)][header.indexOf("background")] === "true")).toBe(true);
    expect((await rowsOf(true)).length - 1).toBe(new Set(column("cluster")).size);
    expect(rows[0][0]).toBe("'=1+1");
  });

  it.each([
    [{ sequence: "nowhere" }, /no sequence "nowhere"/],
    [{ from: 10, to: 5 }, /must end after it starts/],
    [{ attribute: 1e6 }, /index of an event/],
    [{ group: { marks: ["other"] } }, /no mark "other"/],
    [{ to: 5, coupling: [0, 90] }, /event to couple/],
  ])("refuses %j", async (request, message) => {
    await expect(explain(model, log, request)).rejects.toThrow(message);
  });

  it("refuses a model without particles", async () => {
    await expect(explain(createProcess("poisson", { marks: 2 }), log)).rejects.toThrow(/Only hawkes, hhp and etas/);
  });
});
