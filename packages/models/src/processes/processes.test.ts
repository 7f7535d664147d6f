import { countEvents, countMarks } from "@aftershock/events";
import { evaluate, simulateProcess } from "@aftershock/inference";
import { mean, standardDeviation } from "@aftershock/numerics";
import { createProcess, describeProcesses } from "@aftershock/process";
import { describe, expect, it } from "vitest";
import { BUILT_IN_PROCESSES } from ".";

describe.each(BUILT_IN_PROCESSES)("the $name process", ({ name }) => {
  it("draws events that its own likelihood accepts", async () => {
    // A fixed number of events, since a window censors each sequence's last gap.
    const { log, truth } = await simulateProcess(name, {}, { sequences: 15, events: 60, seed: 1 });
    const { metrics } = await evaluate(truth, log);
    expect(metrics.ksPValue).toBeGreaterThan(0.005);
  });

  it("has an intensity that integrates to its compensator", async () => {
    const { log, truth } = await simulateProcess(name, {}, { events: 12 });
    const law = truth.process.branch({ ...log.sequences[0], window: { start: 0 } }, 1).law();
    const count = 4000;
    const far = 3 * truth.meanGap;
    const waits = Float64Array.from({ length: count }, (_, cell) => ((cell + 0.5) * far) / count);
    const integral = law
      .intensity({ rows: new Int32Array(count), waits })
      .reduce((sum, rate) => sum + (rate * far) / count, 0);
    const compensator = law.compensator?.({ rows: Int32Array.of(0), waits: Float64Array.of(far) })[0] ?? Number.NaN;
    expect(Math.abs(integral - compensator)).toBeLessThan(1e-4 * (1 + compensator));
  });
});

describe("named processes", () => {
  it("repeats the mark before each trigger, ten units later", async () => {
    const { log } = await simulateProcess("trigger", {}, { events: 3000 });
    const [{ times, marks }] = log.sequences;
    const triggers = [...marks.keys()].slice(1, -1).filter((index) => log.marks[marks[index]] === "trigger");
    expect(triggers.map((index) => marks[index + 1])).toEqual(triggers.map((index) => marks[index - 1]));
    const delays = triggers.map((index) => times[index + 1] - times[index]);
    expect([mean(delays), standardDeviation(delays)]).toEqual([expect.closeTo(10, 1.5), expect.closeTo(0.1, 1.7)]);
  });

  it("answers each call once, ten units later, whatever comes between", async () => {
    const { log } = await simulateProcess("call-and-response", {}, { events: 20_000 });
    const [{ times, marks }] = log.sequences;
    const turns = [...marks.keys()].filter((index) => log.marks[marks[index]] !== "background");
    expect(turns.map((index) => log.marks[marks[index]])).toEqual(
      turns.map((_, turn) => (turn % 2 ? "response" : "call")),
    );
    const delays = turns.flatMap((index, turn) => (turn % 2 ? times[index] - times[turns[turn - 1]] : []));
    expect([mean(delays), standardDeviation(delays)]).toEqual([expect.closeTo(10, 1.5), expect.closeTo(0.1, 1.7)]);
  });

  it("reads branching[i][j] as the mark-i events that a mark-j event triggers", async () => {
    const parameters = {
      baseline: [1, 0],
      branching: [
        [0, 0],
        [2, 0],
      ],
    };
    const [parents, children] = countMarks((await simulateProcess("hawkes", parameters, { horizon: 5000 })).log);
    expect(children / parents).toBeCloseTo(2, 1);
  });

  it("stops an explosive process at the cap, and says so", async () => {
    const { log, warnings } = await simulateProcess("hawkes", { branching: 2 }, { horizon: 1000, maxEvents: 5000 });
    expect(countEvents(log)).toBe(5000);
    expect(warnings.join()).toMatch(/cap of 5,?000 events.*explosive/);
  });

  it("describes every parameter", () => {
    for (const { parameters } of describeProcesses()) {
      for (const parameter of parameters) expect(parameter.description && parameter.default !== null).toBe(true);
    }
  });

  it.each([
    ["triger", {}, /Did you mean "trigger"/],
    ["hawkes", { baseline: [1, 1], branching: [[0.5]] }, /one row and one column for each of the 2 marks/],
    ["hawkes", { baseline: 0 }, /No event would ever happen/],
    ["hawkes", { decay: -1 }, /"decay"/],
  ])("refuses %s with %j", (name, parameters, message) => {
    expect(() => createProcess(name, parameters)).toThrow(message);
  });
});
