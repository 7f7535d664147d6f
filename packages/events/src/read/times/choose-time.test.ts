import { describe, expect, it } from "vitest";
import { read, timesIn, workbook } from "../../testing/files";
import {
  between,
  type CellMaker,
  counter,
  day,
  elapsed,
  eventDates,
  oneOf,
  part,
  shifted,
  stamp,
  tableOf,
  timeOfDay,
  unixSeconds,
  unrelated,
  written,
} from "../../testing/tables";

type Columns = Record<string, CellMaker> | CellMaker[];

const STEPS = { day: 86_400_000, hour: 3_600_000, minute: 60_000, second: 1000 };
const truth = (step: keyof typeof STEPS): string[] =>
  eventDates().map((date) => new Date(+date - (+date % STEPS[step])).toISOString());
const kind = oneOf("a", "b");
const duration: CellMaker = (_, __, random) => `00:${10 + random.integer(50)}:${10 + random.integer(50)}`;
const [year, month, dayOfMonth, hour, minute, second] = ["YYYY", "MM", "DD", "hh", "mm", "ss"].map(part);
const dayOfYear: CellMaker = (date) => Math.floor((+date - Date.UTC(2023, 0, 0)) / STEPS.day);
const price: CellMaker = (_, row, random) => (100 + row + random.uniform() / 2).toFixed(2);
const milliseconds: CellMaker = (date) => +date;

describe("the time of the event is found, and again with the report's options", () => {
  it.each<[string, keyof typeof STEPS, Columns]>([
    ["a form's own timestamp", "day", { Timestamp: shifted(stamp), "Date of incident": day, kind }],
    ["a row's stamp in Unix seconds", "day", { timestamp: shifted(unixSeconds), occurrence_date: day }],
    ["a stamp of the load", "second", { ingested_at: shifted(stamp), when_it_was: stamp }],
    ["an event date with the same day's timestamp", "second", { event_date: day, timestamp: unixSeconds }],
    ["a latency", "second", { time: between(0, 2), "@timestamp": stamp }],
    ["a latency in whole milliseconds", "second", { logged: stamp, status: oneOf(200, 404), time: between(5, 900, 0) }],
    ["a latency beside Unix milliseconds", "second", { time: between(0, 2), ts: milliseconds }],
    ["a duration", "second", { Time: duration, "Start Time": stamp }],
    ["minutes beside a date", "day", { Date: day, Time: between(20, 59, 0) }],
    ["minutes by name", "day", { Date: day, "Time (min)": between(100, 159, 0) }],
    ["a runner's times beside a date", "day", { Date: day, Distance: between(3, 12), Time: duration }],
    ["a closing date", "second", { "Closed Date": shifted(stamp), Received: stamp }],
    ["a resolution", "second", { resolved_at: shifted(stamp), sys_updated_on: shifted(stamp), opened_at: stamp }],
    ["an issue tracker", "second", { "Due Date": shifted(day), Updated: shifted(stamp), Created: stamp }],
    ["a report before a decision", "second", { "Action Date": shifted(stamp), Reported: stamp }],
    [
      "an id made of the date",
      "second",
      { eventid: written("YYYYMMDD0001"), year, month, day: dayOfMonth, hour, minute, second },
    ],
    ["minutes and seconds", "day", { Date: day, Time: (_, __, random) => `${17 + random.integer(12)}:30` }],
    ["no header, and the day first", "minute", [dayOfMonth, month, year, hour, minute, between(30, 40)]],
    ["German tickets", "second", { Enddatum: shifted(stamp), Eröffnet: stamp }],
    ["Spanish tickets", "second", { fecha_cierre: shifted(stamp), apertura: stamp }],
    ["a date of birth", "day", { date_of_birth: unrelated(day), visit: day }],
    ["an order and its invoice", "day", { order_date: day, invoice_date: shifted(day) }],
    [
      "a report",
      "second",
      { REPORT_DATE: shifted(day), REPORT_TIME: unrelated(timeOfDay), OCC_DATE: day, OCC_TIME: timeOfDay },
    ],
    ["another thing's time of day", "day", { date_infection: day, time_admission: unrelated(timeOfDay) }],
    ["a time of closing", "day", { date: day, closing_time: unrelated(timeOfDay) }],
    ["a call's length", "day", { call_date: day, talk_time: duration }],
    ["a start among two clocks", "second", { Date: day, "End Time": unrelated(timeOfDay), "Start Time": timeOfDay }],
    [
      "abbreviations",
      "second",
      { CMPLNT_TO_DT: shifted(day), CMPLNT_TO_TM: unrelated(timeOfDay), CMPLNT_FR_DT: day, CMPLNT_FR_TM: timeOfDay },
    ],
    ["Polish", "second", { Data: written("DD.MM.YYYY"), Godzina: timeOfDay }],
    ["Portuguese", "second", { ocorrencia_dia: written("DD/MM/YYYY"), ocorrencia_hora: timeOfDay }],
    [
      "blanks for zeros",
      "second",
      { date: day, time: (date) => date.toISOString().slice(11, 19).replace(/\b0/g, " ") },
    ],
    [
      "blanks for zeros in one cell",
      "second",
      { time: (date) => date.toISOString().slice(0, 19).replace(/:0/g, ": ") },
    ],
    ["an hour", "hour", { date: day, hour }],
    ["an hour and a minute", "minute", { Date: day, Hour: hour, Minute: minute }],
    [
      "an hour, a minute and a second",
      "second",
      { CRASH_DATE: day, CRASH_HR: hour, CRASH_MIN: minute, CRASH_SEC: second },
    ],
    ["an hour beside the whole time", "second", { date: day, hour, time: timeOfDay }],
    ["a day of the month called date", "day", { Year: year, Month: written("MON"), Date: dayOfMonth }],
    [
      "parts with a prefix",
      "day",
      {
        arrival_date_year: year,
        arrival_date_month: written("MON"),
        arrival_date_week_number: between(1, 52, 0),
        arrival_date_day_of_month: dayOfMonth,
        lead_time: between(1, 300, 0),
      },
    ],
    ["parts in camel case", "day", { Year: year, Month: month, DayOfWeek: between(1, 7, 0), DayofMonth: dayOfMonth }],
    [
      "parts of an accident",
      "minute",
      { DAY: dayOfMonth, MONTH: month, YEAR: year, DAY_WEEK: between(1, 7, 0), HOUR: hour, MINUTE: minute },
    ],
    [
      "Italian parts",
      "second",
      { Anno: year, Mese: month, Giorno: dayOfMonth, Ora: hour, Minuto: minute, Secondo: second },
    ],
    [
      "MM for both month and minute",
      "second",
      { YYYY: year, MM: month, DD: dayOfMonth, hh: hour, mm: minute, ss: second },
    ],
    [
      "MN for the minute",
      "second",
      { YR: year, MO: month, DY: dayOfMonth, HR: hour, MN: minute, SC: second, M: between(1, 4) },
    ],
    ["letters for parts", "second", { Y: year, M: month, D: dayOfMonth, h: hour, m: minute, s: second }],
    [
      "parts in an unknown language",
      "minute",
      { Vuosi: year, Kuukausi: month, Päivä: dayOfMonth, Tunti: hour, Minuutti: minute },
    ],
    ["parts and HHMM", "minute", { year, month, day: dayOfMonth, time: part("hhmm") }],
    ["a day of the year", "day", { year, doy: dayOfYear }],
    ["a decimal year", "day", { FractionDate: (date) => 1970 + +date / 31_557_600_000, SQLDATE: written("YYYYMMDD") }],
    [
      "no header, and a rising price",
      "second",
      [counter(2_900_000_000), price, between(0, 2), milliseconds, oneOf("True", "False")],
    ],
    ["no header, and Unix seconds", "second", [price, unixSeconds]],
    [
      "no header, and parts after an id",
      "second",
      [counter(1), year, month, dayOfMonth, hour, minute, second, between(30, 40)],
    ],
    ["no header, and a date in parts", "day", [year, month, dayOfMonth, between(30, 40)]],
    [
      "no header, and the month again",
      "day",
      [written("YYYYMMDD"), written("YYYYMM"), year, shifted(written("YYYYMMDDhhmmss"))],
    ],
    ["no header, and the year again", "day", [day, year, kind]],
    [
      "no header, and mostly text",
      "second",
      [counter(7, "f0a"), oneOf("Ann", "Bo"), stamp, oneOf("fix the date", "add time")],
    ],
    ["a commented header", "second", { "#evid": counter(1), origin: stamp, depth: between(0, 9) }],
  ])("%s", async (_, step, columns) => {
    const content = tableOf(columns);
    expect(await timesIn(content)).toEqual(truth(step));
    const { options } = (await read(content)).report;
    const lines = content.split("\n");
    const piece = [...(options.header === "yes" ? [lines[0]] : []), lines.at(-2)].join("\n");
    expect(await timesIn(piece, options)).toEqual(truth(step).slice(-1));
  });

  it.each<[string, Columns]>([
    ["the same times as dates", { time: elapsed, date: stamp }],
    ["an unrelated date", { time: elapsed, date: unrelated(day) }],
    ["a session's date", { date: () => "2023-05-01", time: between(1, 90) }],
    ["a date of signing up", { signup_date: unrelated(day), time: between(1, 90) }],
    ["R's row names", { "": counter(1), x: elapsed }],
    ["R's default name", { "": counter(1), V1: between(1, 90) }],
  ])("plain numbers stay the time beside %s", async (_, columns) => {
    expect((await read(tableOf(columns, ";"))).log.clock).toEqual({ kind: "number" });
  });
});

describe("a second reading", () => {
  it("is named with the flag that gives it, if it is plausible", async () => {
    const content = tableOf({ timestamp: shifted(stamp), "Event date": day, updated: shifted(stamp) });
    const { warnings, alternatives, unused } = (await read(content)).report;
    expect(warnings[0]).toBe(
      'Took the time from "Event date", and not from "timestamp". Pass --time timestamp to read that.',
    );
    expect(alternatives.map(({ options }) => options.time)).toEqual(["timestamp", "updated"]);
    expect(unused).toEqual(["timestamp", "updated"]);
  });

  it.each<[string, Columns]>([
    ["numbered names", { date1: day, date2: shifted(day) }],
    ["lettered names", { time_a: stamp, time_b: shifted(stamp) }],
    ["names that say nothing", { foo: stamp, bar: shifted(stamp) }],
    ["dates in no order", { visit_date: unrelated(day), survey_date: unrelated(day) }],
    ["a form's answer", { Timestamp: shifted(stamp), "Date of loss": day }],
    ["a timestamp that follows a date", { Timestamp: shifted(stamp), Date: day }],
  ])("stops the reading if it is as good: %s", async (_, columns) => {
    await expect(read(tableOf(columns))).rejects.toThrow(/several columns that could be the time.*--time .* or --time/);
  });
});

it("joins a named date to its own time of day, unless it is just called Date", async () => {
  const content = tableOf({ RPT_DT: shifted(day), ARREST_DT: day, ARREST_TM: timeOfDay });
  expect(await timesIn(content, { time: "ARREST_DT" })).toEqual(truth("second"));
  expect(await timesIn(content, { time: "ARREST_DT", date: "none" })).toEqual(truth("day"));
  expect(await timesIn(tableOf({ Date: day, Time: timeOfDay }), { time: "Date" })).toEqual(truth("day"));
});

it("keeps an event whose time of day is missing, and counts it", async () => {
  const content =
    "date,kind,time\n2023-03-14,a,10:30\n2023-03-15,a,\n2023-03-16,a,UNK\n2023-03-17,a\n2023-03-18,a,09:00\n2023-03-19,a,09:10\n";
  expect((await timesIn(content)).slice(0, 2)).toEqual(["2023-03-14T10:30:00.000Z", "2023-03-15T00:00:00.000Z"]);
  expect((await read(content)).report.warnings.join()).toContain("3 rows had no time of day");
  await expect(read(content.replace("UNK", "25:70"))).rejects.toThrow(/line 4.*not a time of day/);
});

describe("years", () => {
  it("of two digits fall in the past, or where a column of years puts them", async () => {
    const { log, report } = await read("date\n24-JUL-56\n12-FEB-78\n");
    expect(log.sequences[0].times[0]).toBeLessThan(0);
    expect(report.warnings[0]).toMatch(/century of 1 date/);
    expect(await timesIn("date,year\n7/24/25,1925\n7/24/25,2025\n")).toEqual([
      "1925-07-24T00:00:00.000Z",
      "2025-07-24T00:00:00.000Z",
    ]);
  });

  it("below 100 are read only in a catalogue of past centuries", async () => {
    const content = "Year,Mo,Da,Ho,Mi\n79,8,24,,\n1117,1,,,\n1783,2,5,12,30\n";
    expect(await timesIn(content)).toEqual([
      "0079-08-24T00:00:00.000Z",
      "1117-01-01T00:00:00.000Z",
      "1783-02-05T12:30:00.000Z",
    ]);
    await expect(read("year,month,day\n99,8,24\n2001,1,2\n")).rejects.toThrow("with its century");
  });

  it.each([
    "Month,Date,Time\nDec,30,10:00:00\nJan,2,11:00:00\n",
    "Date,Time\n12-30,10:00:00\n01-02,11:00:00\n",
    "Day,Time\n30 Dec,10:00\n2 Jan,11:00\n",
  ])("are asked for where there are none: %j", async (content) => {
    await expect(read(content)).rejects.toThrow(/no year.*--year/);
    const { options } = (await read(content, { year: 2022 })).report;
    expect(await timesIn(content, options)).toEqual(["2022-12-30T10:00:00.000Z", "2023-01-02T11:00:00.000Z"]);
  });
});

it("stops at dates that a spreadsheet half converted, and can swap them back", async () => {
  const cells = eventDates().map((date, row) => {
    const swapped = Date.UTC(2023, date.getUTCDate() - 1, date.getUTCMonth() + 1) / STEPS.day + 25_569;
    const text = `${date.getUTCDate()}/${date.getUTCMonth() + 1}/2023`;
    return [date.getUTCDate() > 12 ? text : { date: swapped }, `kind ${row % 2}`];
  });
  const content = workbook({ Events: [["Date", "Type"], ...cells] });
  await expect(read(content)).rejects.toThrow("--swapped-dates yes");
  expect(await timesIn(content, { swappedDates: "yes" })).toEqual(truth("day"));
});

it("joins day numbers that could pass for times of day to their own", async () => {
  expect(await timesIn("date,hour,minute\n45000,14,5\n")).toEqual(["2023-03-15T14:05:00.000Z"]);
  expect(await timesIn("date,time\n45000,14:05\n")).toEqual(["2023-03-15T14:05:00.000Z"]);
});
