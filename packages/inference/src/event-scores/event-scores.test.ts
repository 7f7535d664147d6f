import { type EventLog, readData, readEventScores, splitData } from "@aftershock/events";
import { mean } from "@aftershock/numerics";
import { expect, it } from "vitest";
import { modelByHand } from "../by-hand/model-by-hand";
import { compareScores } from "../evaluation/compare";
import { evaluate } from "../evaluation/evaluate";
import { simulateProcess } from "../forecasting/simulate-process";
import { compareEventScores } from "./compare-event-scores";
import { type EventScores, eventScoresCsv } from "./event-scores";

const fileOf = (text: string) => ({ name: "theirs.csv", bytes: Buffer.from(text) });

async function scoresOf(log: EventLog, parameters: Record<string, unknown>, process = "poisson") {
  const model = await modelByHand(process, parameters, log);
  const { byEvent, ...evaluation } = await evaluate(model, log, { byEvent: true, skipUnknownMarks: true });
  return { ...evaluation, byEvent: byEvent as EventScores };
}

it("gives each event its closed-form score, and its place among all the events", async () => {
  const text = "time,mark\n1,a\n2,new\n4,b\n5,a\n20,b\n21,a\n";
  const { log } = await readData(fileOf(text), { start: "0", end: "24", unobserved: ["6..19"] });
  const { byEvent, metrics } = await scoresOf(log, { rates: [2, 1], marks: ["a", "b"] });
  expect([...byEvent.index]).toEqual([0, 2, 3, 4, 5]);
  expect([...byEvent.time]).toEqual([1, 4, 5, 20, 21]);
  const exposures = [1, 3, 2, 1, 4];
  for (const [row, mark] of byEvent.mark.entries()) {
    expect(byEvent.logLikelihood[row]).toBeCloseTo(Math.log(mark === "a" ? 2 : 1) - 3 * exposures[row], 6);
  }
  expect(mean(byEvent.logLikelihood)).toBeCloseTo(metrics.logLikelihood, 10);
});

it("tests a shuffled file as it tests the model that wrote it", async () => {
  const { log } = await simulateProcess("hawkes", { baseline: [0.3, 0.3] }, { sequences: 40, horizon: 15 });
  const first = await scoresOf(log, { baseline: [0.3, 0.3] }, "hawkes");
  const second = await scoresOf(log, { rates: [0.6, 0.6] });
  const [header, ...rows] = eventScoresCsv(second.byEvent);
  const file = await readEventScores(fileOf(header + rows.reverse().join("")));
  const { difference, blocks, better } = compareScores(first.scores, second.scores);
  expect(compareEventScores(first.byEvent, file)).toMatchObject({
    difference: expect.closeTo(difference, 10),
    blocks,
    better,
  });
});

it.each([
  ["s,3,7,a,-1\n", /lacks event 4 of sequence "0", at time 9/],
  ["s,3,7,a,-1\ns,4,9.01,b,-1\n", /line 3, event 4 .* has the time 9.01, and not 9/],
  ["s,3,7,b,-1\ns,4,9,b,-1\n", /line 2, event 3 .* has the mark "b", and not "a"/],
  ["s,3,7,a,-1\ns,3,7,a,-1\n", /line 3 it repeats event 3/],
  ["s,2,4,a,-1\ns,3,7,a,-1\ns,4,9,b,-1\n", /line 2 it has event 2 .* not scored here/],
  ["s,3,7,a,nan\n", /line 2: "nan" in column "log_likelihood" is not a finite number/],
])("names the first difference of %j", async (rows, message) => {
  const data = await readData(fileOf("time,mark\n1,a\n2,b\n4,a\n7,a\n9,b\n"));
  const { byEvent } = await scoresOf(splitData(data, "60/40").test as EventLog, { rates: 1 });
  const theirs = readEventScores(fileOf(`sequence,index,time,mark,log_likelihood\n${rows}`));
  await expect(theirs.then((file) => compareEventScores(byEvent, file))).rejects.toThrow(message);
});
