import { describe, expect, it } from "vitest";
import { joinEvents, sliceEvents } from "../columns";
import { alignLog } from "../prepare/align";
import { splitData } from "../prepare/split";
import { read } from "../testing/files";
import { formatTime } from "../time/clock";
import { parseTime } from "../time/parse-time";

const DAYS = `time\n${[1, 2, 3, 4, 5, 6, 7, 8, 9].map((day) => `2024-03-0${day} 12:00`).join("\n")}\n`;

describe("a clock's calendar", () => {
  it("is absent unless given", async () => {
    expect((await read(DAYS)).log.clock).toStrictEqual({ kind: "date", unit: "day" });
  });

  it.each([
    ["america/toronto", "America/Toronto"],
    ["Asia/Kolkata", "Asia/Kolkata"],
    ["+02:00", "Etc/GMT-2"],
    ["+0530", "+05:30"],
    ["GMT", "UTC"],
    ["cet", "CET"],
  ])("keeps %s as %s, and reads typed times in it", async (timezone, zone) => {
    const { clock, sequences } = (await read(DAYS, { timezone })).log;
    expect(clock).toMatchObject({ zone });
    expect(parseTime("2024-03-01 12:00", clock)).toBe(sequences[0].times[0]);
  });

  it("survives a model that has another unit and no zone", async () => {
    const { log } = await read(DAYS, { timezone: "Asia/Tokyo", holidays: "ca-on" });
    const { clock } = alignLog(log, { marks: log.marks, clock: { kind: "date", unit: "hour" } });
    expect(clock).toEqual({ kind: "date", unit: "hour", zone: "Asia/Tokyo", holidays: "CA-ON" });
  });

  it("refuses what is not known, and says what is", async () => {
    await expect(read(DAYS, { timezone: "Toronto" })).rejects.toThrow("America/Toronto");
    await expect(read(DAYS, { holidays: "CA-ZZ" })).rejects.toThrow(/--holidays "CA-ZZ".*"ON"/);
    await expect(read("time\n1\n2\n", { holidays: "IT" })).rejects.toThrow("needs dates");
  });
});

describe("unobserved spans", () => {
  it("are joined, lose their events, and follow the log into parts and other units", async () => {
    const data = await read(DAYS, { unobserved: ["2024-03-03..2024-03-05", "2024-03-02..2024-03-04"] });
    expect(data.report.rows.outsideWindow).toBe(3);
    const frame = { marks: data.log.marks, clock: { kind: "date", unit: "hour" } } as const;
    const { unobserved = [], clock } = alignLog(splitData(data).train, frame);
    expect(unobserved.flatMap(({ start, end }) => [formatTime(start, clock), formatTime(end, clock)])).toEqual([
      "2024-03-02T00:00:00.000Z",
      "2024-03-05T00:00:00.000Z",
    ]);
  });

  it.each(["2024-03-03", "2024-03-05..2024-03-03", "2024-03-03..soon"])("cannot be %s", async (span) => {
    await expect(read(DAYS, { unobserved: [span] })).rejects.toThrow("--unobserved");
  });
});

describe("event ids", () => {
  it("stay with their events", async () => {
    const [sequence] = (await read("id,time\nc,3\na,1\nb,2\n")).log.sequences;
    expect(sequence.ids).toEqual(["a", "b", "c"]);
    const unnamed = { ...sliceEvents(sequence, 0, 1), ids: undefined };
    expect(joinEvents([sliceEvents(sequence, 1, 3), unnamed]).ids).toEqual(["", "b", "c"]);
  });

  it("are given up where one proves to stand for several events, however late", async () => {
    const rows = Array.from({ length: 6000 }, (_, row) => `e${row % 5999},${row}`);
    const { log, report } = await read(`id,time\n${rows.join("\n")}\n`);
    expect(log.sequences[0].ids).toBeUndefined();
    expect(report.columns.eventId).toBeUndefined();
    expect(report.warnings.join()).toContain('"e0" to events that differ');
  });
});
