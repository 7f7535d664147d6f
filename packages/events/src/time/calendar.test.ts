import { describe, expect, it } from "vitest";
import { LocalCalendar, type PeriodName, periodBoundaries } from "./calendar";
import { DAY, formatTime } from "./clock";

const clockIn = (zone?: string) => ({ kind: "date", unit: "day", zone }) as const;

function boundaries(from: string, to: string, period: PeriodName, zone?: string): string[] {
  const clock = clockIn(zone);
  const times = periodBoundaries(Date.parse(from) / DAY, Date.parse(to) / DAY, period, clock);
  return times.map((time) => String(formatTime(time, clock)).replace(/(:00)?\.000Z$/, ""));
}

describe("local periods", () => {
  it("gives the day on which the clocks go back 25 hours, and partial days at both ends", () => {
    expect(boundaries("2023-11-04T16:00Z", "2023-11-06T12:00Z", "day", "America/New_York")).toEqual([
      "2023-11-04T16:00",
      "2023-11-05T04:00",
      "2023-11-06T05:00",
      "2023-11-06T12:00",
    ]);
  });

  it("counts a repeated hour twice, and follows zones that are off the hour", () => {
    expect(boundaries("2023-11-05T04:00Z", "2023-11-06T05:00Z", "hour", "America/New_York")).toHaveLength(26);
    expect(boundaries("2024-01-01T00:00Z", "2024-01-01T01:00Z", "hour", "Asia/Kathmandu")[1]).toBe("2024-01-01T00:15");
  });

  it("begins a day whose midnight is skipped when the clocks change", () => {
    expect(boundaries("2018-11-03T12:00Z", "2018-11-05T12:00Z", "day", "America/Sao_Paulo").slice(1, 3)).toEqual([
      "2018-11-04T03:00",
      "2018-11-05T02:00",
    ]);
  });

  it("begins weeks on Monday and months on the first, before 1970 too", () => {
    expect(boundaries("1969-12-17T00:00Z", "1969-12-25T00:00Z", "week")[1]).toBe("1969-12-22T00:00");
    expect(boundaries("2024-01-31T00:00Z", "2024-04-15T00:00Z", "month", "Europe/Rome").slice(1, -1)).toEqual([
      "2024-01-31T23:00",
      "2024-02-29T23:00",
      "2024-03-31T22:00",
    ]);
  });

  it("makes no period of the second before midnight", () => {
    expect(boundaries("2024-01-01T23:59:59Z", "2024-01-03T23:59:59Z", "day")).toEqual([
      "2024-01-01T23:59:59",
      "2024-01-03T00:00",
      "2024-01-03T23:59:59",
    ]);
  });

  it("refuses plain numbers and too many periods", () => {
    expect(() => periodBoundaries(0, 1, "day", { kind: "number" })).toThrow(/need dates/);
    expect(periodBoundaries(0, 1000, "day", clockIn())).toHaveLength(1001);
    expect(() => periodBoundaries(0, 1001, "day", clockIn())).toThrow(/more than 1,000 periods/);
  });

  it("reads the hour of the week as Intl does", () => {
    const zone = "Australia/Sydney";
    const calendar = new LocalCalendar(clockIn(zone));
    const format = new Intl.DateTimeFormat("en-GB", { timeZone: zone, weekday: "short", hour: "2-digit" });
    for (let hour = 473_000; hour < 482_000; hour += 7) {
      const [, weekday, shown] = /^(\w+)\W+(\d+)$/.exec(format.format(hour * 3_600_000)) ?? [];
      const day = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"].indexOf(weekday);
      expect(calendar.hourOfWeekAt(hour / 24)).toBe(24 * day + Number(shown));
    }
  });
});
