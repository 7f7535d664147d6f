import { Random } from "@aftershock/base";
import { convertClock, type EventLog, sliceEvents } from "@aftershock/events";
import { fit } from "@aftershock/inference";
import { expect, it } from "vitest";
import { streamOf } from "../../testing/sample-logs";

/** Evenly spread events, whose mark says whether it is before or after noon. Gaps alone cannot tell that. */
function shifts(): EventLog {
  const random = new Random(1);
  const times = Float64Array.from({ length: 3000 }, () => 19_000 + 200 * random.uniform()).sort();
  const marks = Int32Array.from(times, (time) => Math.floor(2 * (time % 1)));
  return { sequences: [{ id: "0", times, marks }], marks: ["early", "late"], clock: { kind: "date", unit: "day" } };
}

it("lets a network learn what depends on the time of day, in any unit and along simulated paths", async () => {
  const log = convertClock(shifts(), { kind: "date", unit: "hour" });
  const fitWith = (calendar: string) => fit(log, { model: "marked-lnm", options: { calendar, epochs: 4 } });
  const plain = await fitWith("none");
  const { model, summary } = await fitWith("daily");
  expect(summary.metrics.test?.logLikelihood).toBeGreaterThan((plain.summary.metrics.test?.logLikelihood ?? 0) + 0.05);

  const [whole] = log.sequences;
  const [grown, read] = [9, 10].map((length) => model.process.branch(sliceEvents(whole, 0, length), 1));
  grown.advance({ waits: Float64Array.of(whole.times[9] - whole.times[8]), marks: whole.marks.slice(9, 10) });
  const at = { rows: Int32Array.of(0), waits: Float64Array.of(1) };
  expect([...grown.law().intensity(at)]).toEqual([...read.law().intensity(at)].map((rate) => expect.closeTo(rate, 4)));
  for (const owner of [grown, read, model.process, plain.model.process]) owner.dispose();
});

it("is refused for times that are plain numbers", async () => {
  await expect(fit(streamOf([1, 2, 3]), { model: "hhp", options: { calendar: "weekly" } })).rejects.toThrow(
    /needs dates/,
  );
});
