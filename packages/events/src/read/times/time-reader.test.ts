import { afterEach, describe, expect, it, vi } from "vitest";
import { read, timesIn } from "../../testing/files";
import { formatTime, parseDuration } from "../../time/clock";
import { parseTime } from "../../time/parse-time";

const INSTANT = "2021-03-25T14:05:00.000Z";
const column = (name: string, ...cells: string[]): string =>
  `${name},mark\n${cells.map((cell) => `"${cell}",a\n`).join("")}`;

afterEach(() => vi.unstubAllEnvs());

describe("one instant, however it is written", () => {
  it.each([
    "2021-03-25T14:05:00Z",
    "2021-03-25t14:05z",
    "2021-03-25 14:05",
    "2021-03-25T16:05:00.000+02:00",
    "2021-03-25 09:05:00-0500",
    "2021-03-25 19:35:00 +05:30",
    "2021-03-25 15:05:00+01",
    "2021-03-25 14:05:00 UTC",
    "2021-03-25 10:05 EDT",
    "2021-03-25 15:05:00 +0100 CET",
    "2021-03-25T15:05:00+01:00[Europe/Rome]",
    "2021-03-25 15:05 Europe/Rome",
    "2021-03-25 14:05:00,000",
    "2021/3/25 14:05",
    "2021.03.25 14:05",
    "2021:03:25 14:05:00",
    "2021-03-25_14:05:00",
    "2021-03-25-14.05.00",
    "20210325T140500Z",
    "20210325 14:05",
    "20210325140500",
    "202103251405",
    "2021-084T14:05:00",
    "25/03/2021 14:05",
    "25.03.2021, 14:05:00",
    "25.3.21 14.05",
    "25-03-2021 14h05",
    "25/03/21 14:05",
    "3/25/2021 2:05 PM",
    "03/25/2021 02:05:00 p.m.",
    "3/25/21, 2:05\u202fPM",
    "3-25-2021 2:05pm",
    "25 March 2021 14:05",
    "25-Mar-21 14:05",
    "25MAR2021:14:05:00",
    "25/Mar/2021:15:05:00 +0100",
    "March 25th, 2021 at 2:05 PM",
    "Mar. 25, 2021, 2:05 p.m.",
    "Thursday, March 25, 2021 2:05:00 PM",
    "Thu, 25 Mar 2021 14:05:00 GMT",
    "Thu Mar 25 14:05:00 2021",
    "Thu Mar 25 14:05:00 +0000 2021",
    "Thu Mar 25 2021 15:05:00 GMT+0100 (Central European Standard Time)",
    "25. März 2021 14:05 Uhr",
    "25 de marzo de 2021 14:05",
    "2021年3月25日 14:05",
    "14:05 25/03/2021",
    "2:05 PM, March 25, 2021",
    "2021-Mar-25 14:05",
    "1616681100",
    "1616681100.0",
    "1.6166811e9",
    "1616681100000",
    "1616681100000000",
    "1616681100000000000",
    "44280.586805555555",
  ])("%s", async (text) => {
    expect(await timesIn(column("time", text))).toEqual([INSTANT]);
  });

  it.each([
    "Date,Time\n2021-03-25,14:05",
    "Time;Date\n2:05 PM;03/25/2021",
    "Datum;Uhrzeit\n25.03.2021;14:05:00",
    "date,time\n20210325,1405",
    "date,time\n20210325,140500",
    "date,time\n25032021,1405",
    "date,time\n44280,0.586805555555",
    "date,time\n2021-03-25,15:05+01:00",
    "date,time\n2021-03-25,1899-12-30 14:05:00",
    "Date Rptd,DATE OCC,TIME OCC\n04/01/2021 12:00:00 AM,03/25/2021 12:00:00 AM,1405",
    "CMPLNT_FR_DT,CMPLNT_FR_TM\n03/25/2021,14:05:00",
    "year,month,day,hour,minute,second\n2021,3,25,14,5,0.0",
    "Year,Month,Day,Time\n2021,March,25,14:05",
    "2021-03-25 14:05:00 a\n",
    "20210325,1405,a\n",
  ])("in several columns: %j", async (content) => {
    expect(await timesIn(content)).toEqual([INSTANT]);
  });

  it("pads bare digits that lost their zeros", async () => {
    expect(await timesIn("date,time\n20210325,5\n20210325,930\n20210325,2400\n")).toEqual([
      "2021-03-25T00:05:00.000Z",
      "2021-03-25T09:30:00.000Z",
      "2021-03-26T00:00:00.000Z",
    ]);
    expect((await timesIn("date,time\n20210325,930\n20210325,93015\n"))[0]).toBe("2021-03-25T00:09:30.000Z");
  });

  it("reads midnight and noon on a twelve-hour clock, and keeps microseconds and old dates", async () => {
    const times = await timesIn(
      column("time", "0099-01-01", "1851-03-15", "3/25/2021 12:10 AM", "3/25/2021 12 PM", "2021-03-26T00:00:00.123456"),
    );
    expect(times).toEqual([
      "0099-01-01T00:00:00.000Z",
      "1851-03-15T00:00:00.000Z",
      "2021-03-25T00:10:00.000Z",
      "2021-03-25T12:00:00.000Z",
      "2021-03-26T00:00:00.123456Z",
    ]);
  });

  it.each([
    "2021-02-29",
    "13/25/2021",
    "2021-03-25 25:00",
    "2021-03-25 14:05 IST",
    "2021-03-25 and more",
    "March",
    "17",
  ])("refuses %s", async (text) => {
    await expect(read(column("date", "2021-03-25", "2021-03-26", text))).rejects.toThrow(/line 4: .* in column "date"/);
  });
});

describe("numbers", () => {
  it.each([
    [[1851.2, 1962.2]],
    [[6700, 999_930_000, 1_200_000_000]],
    [[-3, 0, 2]],
    [[151_205.8, 151_206.1]],
    [[39_200.123456, 39_201.654321]],
  ])("%j stay plain", async (times) => {
    expect(await timesIn(`time\n${times.join("\n")}`)).toEqual(times);
  });

  it("say when they were taken for dates, and can be kept", async () => {
    expect((await read("time\n1616681100\n")).report.warnings[0]).toMatch(/Unix seconds.*--time-format number/);
    expect(await timesIn("time\n1616681100\n", { timeFormat: "number" })).toEqual([1_616_681_100]);
    expect(await timesIn("time\n86400\n", { timeFormat: "unix-s" })).toEqual(["1970-01-02T00:00:00.000Z"]);
  });

  it("count seconds where there is a clock but no date", async () => {
    expect(await timesIn("time\n00:00:01.5\n01:00:00\n100:00:00\n")).toEqual([1.5, 3600, 360_000]);
  });
});

describe("the order of day and month", () => {
  it("is refused where every date fits both, with the flag that settles it", async () => {
    const content = column("date", "01/02/2024", "03/04/2024");
    await expect(read(content)).rejects.toThrow(/ambiguous.*2024-02-01 \(--date-order day-first\) or 2024-01-02/);
    await expect(read(content, { skipBadRows: true })).rejects.toThrow(/ambiguous/);
    expect((await timesIn(content, { dateOrder: "month-first" }))[0]).toBe("2024-01-02T00:00:00.000Z");
  });

  it("is settled by one date, however late it comes", async () => {
    const { log, report } = await read(`date\n${"01/02/2024\n".repeat(20_000)}13/02/2024\n`);
    expect([formatTime(log.sequences[0].times[0], log.clock), report.settings.dateOrder]).toEqual([
      "2024-02-01T00:00:00.000Z",
      "day-first",
    ]);
  });

  it("does not matter where day and month are equal, and may not change within a file", async () => {
    expect(await timesIn(column("date", "02/02/2024"))).toEqual(["2024-02-02T00:00:00.000Z"]);
    await expect(read(column("date", "13/02/2024", "14/02/2024", "02/15/2024"))).rejects.toThrow(/line 4.*day-first/);
  });
});

describe("time zones", () => {
  const content = column("time", "2021-01-15 12:00", "2021-07-15 12:00", "2021-08-15T12:00:00Z");

  it("apply to times with no offset, summer time included", async () => {
    expect(await timesIn(content, { timezone: "America/New_York" })).toEqual([
      "2021-01-15T17:00:00.000Z",
      "2021-07-15T16:00:00.000Z",
      "2021-08-15T12:00:00.000Z",
    ]);
    expect((await timesIn(content, { timezone: "CET" }))[1]).toBe("2021-07-15T10:00:00.000Z");
    await expect(read(content, { timezone: "Mars/Olympus" })).rejects.toThrow(/not a time zone/);
  });

  it("never come from the machine", async () => {
    vi.stubEnv("TZ", "Asia/Tokyo");
    expect((await timesIn(content))[0]).toBe("2021-01-15T12:00:00.000Z");
  });

  it("report the hours that a change of the clocks repeats or skips", async () => {
    const changes = column("time", "2021-03-28 02:30", "2021-10-31 02:30", "2021-10-31 03:00");
    expect(await timesIn(changes, { timezone: "Europe/Rome" })).toEqual([
      "2021-03-28T01:30:00.000Z",
      "2021-10-31T00:30:00.000Z",
      "2021-10-31T02:00:00.000Z",
    ]);
    expect((await read(changes, { timezone: "Europe/Rome" })).report.warnings[0]).toMatch(/^2 times fell/);
  });
});

it("parses times and lengths for a clock", () => {
  const clock = { kind: "date", unit: "hour" } as const;
  expect(parseTime("1970-01-02", clock)).toBe(24);
  expect(formatTime(parseTime("2021-03-25T14:05:00.000001Z", clock), clock)).toBe("2021-03-25T14:05:00.000001Z");
  expect([parseDuration("2 days", clock), parseDuration(1.5, clock)]).toEqual([48, 1.5]);
  expect(() => parseTime("2021-03-25", { kind: "number" }, "--end")).toThrow(/--end.*plain numbers/);
  expect(() => parseDuration("2 days", { kind: "number" })).toThrow(/a number/);
});
