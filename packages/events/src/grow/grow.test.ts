import { buffer, text } from "node:stream/consumers";
import { describe, expect, it } from "vitest";
import { countEvents } from "../event-log";
import { readData } from "../read/read-data";
import { listEvents, read, workbook } from "../testing/files";
import { appended, imported } from "../testing/growing";
import { parseTime } from "../time/parse-time";
import { writeEvents } from "../write/write-events";
import { DistantEvents, removeEvents, setCalendar } from ".";

const daily = (count: number): string =>
  `time\n${Array.from({ length: count }, (_, day) => new Date(Date.UTC(2012, 0, 1 + day)).toISOString()).join("\n")}\n`;

describe("reading a further file", () => {
  it("finds a workbook's columns in a CSV file, with or without its header", async () => {
    const rows = [["When", "Station", "Line"], ...[1, 2, 3].map((day) => [{ date: 45_000 + day }, "Main", "BD"])];
    const dataset = await imported(workbook({ Delays: rows }), { mark: "Line", place: "none", sheet: "Delays" });
    for (const header of ["When,Station,Line\n", ""]) {
      expect(await appended(dataset, `${header}2023-03-16,Main,BD\n2023-03-20,Bay,YU\n`)).toMatchObject({
        added: 1,
        skipped: 1,
      });
    }
  });

  it("says which column stands in for a missing one, and refuses to guess a sequence", async () => {
    const dataset = await imported("case,time\na,1\na,2\nb,1\nb,3\n", { sequence: "case" });
    expect((await appended(dataset, "sequence_id,time\nb,4\n")).warnings.join()).toMatch(
      /no column "case", so "sequence_id"/,
    );
    await expect(appended(dataset, "time\n9\n")).rejects.toThrow(/which of the dataset's 2 sequences/);
  });

  it("keeps the first file's conditions beside other options, and its code page", async () => {
    const dataset = await imported("time,size,kind\n1,5,a\n2,1,a\n", {
      where: ["size>2"],
      mark: "kind",
      magnitude: "none",
    });
    expect((await appended(dataset, "at,size,kind\n3,5,a\n4,1,a\n", { options: { time: "at" } })).added).toBe(1);
    await expect(appended(dataset, "time,kind\n5,a\n")).rejects.toThrow(/no column "size"/);
    const bytes = Buffer.from("time,kind\n1,\xe4\xe0\n", "latin1");
    const cyrillic = await imported(bytes, { encoding: "windows-1251", mark: "kind" });
    for (const file of [bytes, "time,kind\n1,да\n"]) expect((await appended(cyrillic, file)).skipped).toBe(1);
  });

  it("puts a part's file in its part", async () => {
    const file = (name: string) => ({ name, bytes: Buffer.from("sequence,time\na,1\nb,2\n") });
    const dataset = await readData([file("train.csv"), file("test.csv")]);
    expect(await appended(dataset, file("").bytes, { name: "test.csv" })).toMatchObject({ added: 0, skipped: 2 });
  });

  it("takes counts a period at a time, quiet periods too, and says that it lowers none", async () => {
    const rows = ["2024-01-01,3", "2024-02-01,0", "2024-03-01,2", "2024-04-01,1", "2024-05-01,0"];
    const fileOf = (list: string[]): string => `month,cases\n${list.join("\n")}\n`;
    const options = { count: "cases", timezone: "Europe/Rome" };
    let dataset = await imported(fileOf(rows.slice(0, 3)), options);
    for (const row of rows.slice(3)) dataset = await appended(dataset, fileOf([row]));
    expect(dataset.log).toEqual((await read(fileOf(rows), options)).log);
    expect((await appended(dataset, fileOf(["2024-03-01,1"]))).warnings).toEqual([
      expect.stringMatching(/higher count/),
    ]);
  });

  it("finds the year of a log that gives none", async () => {
    const line = (day: string): string => `${day} 10:00:00 host sshd[1]: Accepted\n`;
    const first = line("Mar  3") + line("Jul  9") + line("Dec 30");
    const grown = await appended(await imported(first, { year: 2021 }), line("Jan  2") + line("Jan  3"));
    expect(listEvents(grown.log).at(-1)).toContain("2022-01-03");
    expect((await appended(grown, first)).skipped).toBe(3);
  });

  it("marks new positions by the first file's clusters", async () => {
    const dataset = await imported("time,x,y\n1,0,0\n2,0,1\n3,0,2\n4,9,9\n", { clusterMarks: 2 });
    const { log } = await appended(dataset, "time,x,y\n5,8,8\n6,8,7\n7,1,1\n");
    expect([...log.sequences[0].marks]).toEqual([0, 0, 0, 1, 1, 1, 0]);
  });

  it("reads a CSV export of degrees as degrees, with its ids", async () => {
    const { log } = await read("time,lat,lon,id\n2024-01-01,41.9,12.5,us1\n2024-01-02,42,13,us2\n");
    const csv = await text(writeEvents(log, "csv"));
    expect(csv.split("\n")[0]).toBe("time,x,y,event_id,longitude,latitude");
    for (const file of [csv, await buffer(writeEvents(log, "parquet")), await buffer(writeEvents(log, "easytpp"))]) {
      expect((await read(file)).log).toEqual(log);
    }
  });
});

describe("ids", () => {
  const FIRST = "time,mag,id\n1,2,a\n2,3,b\n2,3,c\n";

  it("skip a repeat, replace a revision and keep a true tie", async () => {
    const changed = await appended(await imported(FIRST), "time,mag,id\n2,3,b\n1.5,2.1,a\n2,3,d\n");
    expect(changed).toMatchObject({ added: 1, skipped: 1, revised: 1, removed: 0 });
    expect(listEvents(changed.log)).toEqual(["0 1.5 event 2.1", "0 2 event 3", "0 2 event 3", "0 2 event 3"]);
    expect(changed.log.sequences[0].ids).toEqual(["a", "b", "c", "d"]);
  });

  it("follow an event into another sequence, unless each sequence numbers its own", async () => {
    const options = { eventId: "n" };
    const moved = await appended(
      await imported("sequence,time,n\na,1,p\nb,2,q\n", options),
      "sequence,time,n\nb,3,p\n",
    );
    expect(listEvents(moved.log)).toEqual(["b 2 event", "b 3 event"]);
    const numbered = await imported("sequence,time,n\na,1,1\na,2,2\nb,1,1\n", options);
    expect(await appended(numbered, "sequence,time,n\nb,3,2\n")).toMatchObject({ added: 1, revised: 0 });
  });

  it("are given up where a column that was only found by its name numbers each file's rows", async () => {
    const changed = await appended(await imported("id,time\n1,10\n2,20\n3,30\n"), "id,time\n1,40\n2,50\n");
    expect([countEvents(changed.log), changed.revised]).toEqual([5, 0]);
    expect(changed.warnings[0]).toMatch(/not taken as ids/);
  });

  it("can be given to events that have none", async () => {
    const plain = await imported(FIRST, { eventId: "none" });
    const named = await appended(plain, FIRST, { options: { eventId: "id" }, idsAreGiven: true });
    expect([named.skipped, named.log.sequences[0].ids]).toEqual([3, ["a", "b", "c"]]);
  });
});

describe("distant events", () => {
  it("are refused until allowed, while a feed may resume at any time up to the present", async () => {
    const dataset = await imported(daily(30));
    for (const time of ["2352-01-01", "0024-01-01", "1970-01-01"]) {
      await expect(appended(dataset, `time\n2012-02-01\n${time}\n`)).rejects.toThrow(DistantEvents);
      expect((await appended(dataset, `time\n${time}\n`, { allowDistant: true })).added).toBe(1);
    }
    const resumed = await appended(dataset, `time\n${new Date().toISOString()}\n`);
    expect(resumed.warnings[0]).toMatch(/true silence/);
    expect((await appended(dataset, "time\n2012-02-02\n")).warnings.join()).not.toMatch(/silence/);
  });

  it("are judged by the data's span where times are numbers", async () => {
    const dataset = await imported(`time\n${[...Array(30).keys()].join("\n")}\n`);
    expect((await appended(dataset, "time\n5000\n")).added).toBe(1);
    await expect(appended(dataset, "time\n1700000000\n")).rejects.toThrow(/--allow-distant/);
  });
});

describe("removing", () => {
  it("undoes a wrong append, with its marks, sequences and windows", async () => {
    const content = "sequence,time,mark\na,1,m\na,4,m\nb,2,n\n";
    for (const options of [{}, { cut: 2 }]) {
      const dataset = await imported(content, options);
      const wrong = await appended(dataset, "sequence,time,mark\na,50,M\nc,60,m\n");
      expect(removeEvents(wrong, { start: 50, end: 60 })).toMatchObject({ removed: 2, log: dataset.log });
    }
  });

  it("keeps to one sequence or window, and refuses to take everything", async () => {
    const content = "sequence,time\na,1\na,4\na,6\nb,4\n";
    expect(listEvents(removeEvents(await imported(content), { start: 4, sequence: "a" }).log)).toEqual([
      "a 1 event",
      "b 4 event",
    ]);
    const cut = await imported(content, { cut: 2 });
    expect(listEvents(removeEvents(cut, { start: 0, sequence: "a/1" }).log)).toEqual([
      "a/0 1 event",
      "a/2 6 event",
      "b/0 4 event",
    ]);
    expect(() => removeEvents(cut, { start: 0 })).toThrow(/every event/);
    expect(removeEvents(cut, { start: 7 }).log).toBe(cut.log);
  });
});

describe("the calendar", () => {
  const LOCAL = "time\n2023-01-01 02:22\n2023-07-01 02:22:03.5\n";

  it("changes zone without moving an event, and still knows the file's rows", async () => {
    const dataset = await imported(LOCAL);
    const { log, warnings } = await setCalendar(dataset, { timezone: "america/toronto", holidays: "CA-ON" });
    expect(log).toEqual({
      ...dataset.log,
      clock: { kind: "date", unit: "day", zone: "America/Toronto", holidays: "CA-ON" },
    });
    expect(warnings[0]).toMatch(/--keep-local-times/);
    expect((await appended({ ...dataset, log }, LOCAL)).log).toBe(log);
  });

  it("can keep the clock times, as if the file had been read in the new zone", async () => {
    const timezone = "America/Toronto";
    const { log } = await setCalendar(await imported(LOCAL, { timezone: "Asia/Tokyo" }), {
      timezone,
      keepLocalTimes: true,
    });
    expect(log).toEqual((await read(LOCAL, { timezone })).log);
  });

  it("keeps events out of unobserved spans, appended ones too", async () => {
    const dataset = await imported(daily(5));
    const { log, removed } = await setCalendar(dataset, { unobserved: ["2012-01-02..2012-01-04"] });
    const [start, end] = ["2012-01-02", "2012-01-04"].map((day) => parseTime(day, log.clock));
    expect([removed, log.unobserved]).toEqual([2, [{ start, end }]]);
    const grown = await appended({ ...dataset, log }, daily(6));
    expect([grown.added, grown.log.unobserved, grown.warnings[0]]).toEqual([
      1,
      log.unobserved,
      expect.stringMatching(/Left out 2/),
    ]);
  });
});
