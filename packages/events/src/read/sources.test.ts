import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { eventsIn, folder, listEvents, read, timesIn, workbook } from "../testing/files";
import { previewData } from "./preview";
import { readData } from "./read-data";

type Files = Record<string, string | Uint8Array>;

function zip(files: Files): Uint8Array {
  return zipSync(Object.fromEntries(Object.entries(files).map(([path, content]) => [path, Buffer.from(content)])));
}

function list(files: Files): { name: string; bytes: Buffer }[] {
  return Object.entries(files).map(([name, content]) => ({ name, bytes: Buffer.from(content) }));
}

describe.each([
  ["a folder", (files: Files) => folder(files)],
  ["a zip", (files: Files) => ({ name: "all.zip", bytes: zip(files) })],
  ["a list of files", list],
])("%s", (_, pack) => {
  it("is one table, whose days and columns are settled by all its files", async () => {
    const { log, report, partition } = await readData(
      pack({
        "2021/1.csv": "date,kind\n01/02/2021,a\nSource: our records\n",
        "2021/2.csv.gz": gzipSync("Kind;Date\nb;13/02/2021\n"),
        "2021/3.zip": zip({ "3.csv": "date,kind\n" }),
        "2021/4.csv": "",
        "stations.csv": "name,town\nNorth,Ely\n",
      }),
    );
    expect(listEvents(log)).toEqual(["0 2021-02-01T00:00:00.000Z a", "0 2021-02-13T00:00:00.000Z b"]);
    expect(partition).toBeUndefined();
    expect(report.warnings.join()).toMatch(/Left out .*stations.csv.*Read 3 files as one table/);
  });

  it("keeps a split whose parts are folders", async () => {
    const rows = (id: number): string => `sequence,time\n${id},1\n${id},2\n`;
    const { partition } = await readData(
      pack({ "train/a.csv": rows(1), "train/b.csv": rows(2), "test/a.csv": rows(1) }),
    );
    expect(partition).toEqual({ by: "sequence", train: 2, validation: 0, test: 1 });
  });

  it("names the file of a bad row, and refuses files of events with other columns", async () => {
    await expect(readData(pack({ "a.csv": "time\n1\n", "b.csv": "time\n2\n3\nx\n" }))).rejects.toThrow(
      /b.csv, line 4: "x"/,
    );
    await expect(readData(pack({ "a.csv": "time,crime\n1,a\n", "b.csv": "time,outcome\n2,b\n" }))).rejects.toThrow(
      /do not match: (?=.*a.csv has the columns "time", "crime")(?=.*b.csv has the columns "time", "outcome")/,
    );
  });
});

describe("several files", () => {
  const eventsOf = async (files: Files, options = {}): Promise<string[]> =>
    listEvents((await readData(folder(files), options)).log);

  it("can each be a sequence or a mark", async () => {
    const files = { "n1.txt": "0.5\n2\n", "n2.txt": "1.5\n", ".DS_Store": "\0", "README.txt": "Spikes" };
    expect(await eventsOf(files, { mark: "file" })).toEqual(["0 0.5 n1.txt", "0 1.5 n2.txt", "0 2 n1.txt"]);
    expect(await eventsOf(files, { sequence: "file" })).toEqual([
      "n1.txt 0.5 event",
      "n1.txt 2 event",
      "n2.txt 1.5 event",
    ]);
  });

  it("take columns from folders that are named for them", async () => {
    const files = { "side=buy/0.csv": "time\n1\n", "side=sell%20all/0.csv": "time\n2\n", _SUCCESS: "" };
    expect(await eventsOf(files)).toEqual(["0 1 buy", "0 2 sell all"]);
  });

  it("may gain a column on the way", async () => {
    expect(await eventsOf({ "1.csv": "time\n1\n", "2.csv": "mag,time\n3.5,2\n" })).toEqual([
      "0 1 event NaN",
      "0 2 event 3.5",
    ]);
  });

  it("are read like the others where they are too short to show their own layout", async () => {
    const long = "2021-03-25 14:05:00 INFO up and running\n2021-03-25 14:05:01 WARN slow\n";
    const events = await eventsOf({ "app.log": "2021-03-26 09:00:00 INFO up\n", "app.log.1": long });
    expect(events.map((event) => event.slice(-4))).toEqual(["INFO", "WARN", "INFO"]);
  });

  it("keep numbered sequences apart, and join named ones", async () => {
    expect(await eventsOf({ "a.json": "[[1,2],[3]]", "b.json": "[[4],[5,6]]" })).toContain("b.json/0 4 event");
    const lines = { "a.txt": "1.5 2 4 8 8.5 9.25\n3 5.5 6\n", "b.txt": "0.5 7 9\n1 2 3.5 9.5\n" };
    expect((await readData(folder(lines), { layout: "sequence-lines" })).log.sequences).toHaveLength(4);
    const visits = (time: number): string => JSON.stringify([{ sequence: "u", times: [time] }]);
    expect(await eventsOf({ "a.json": visits(1), "b.json": visits(2) })).toEqual(["u 1 event", "u 2 event"]);
  });

  it("are no split because all are about trains", async () => {
    const data = await readData(folder({ "train-delays-1.csv": "time\n1\n", "train-delays-2.csv": "time\n2\n" }));
    expect([data.partition, listEvents(data.log)]).toEqual([undefined, ["0 1 event", "0 2 event"]]);
  });

  it("are warned of if one repeats another, and refused if one table comes in two formats", async () => {
    const { report } = await readData(folder({ "a.csv": "time\n1\n2\n", "all.csv": "time\n0\n1\n2\n3\n" }));
    expect(report.warnings.join()).toMatch(/"all.csv" repeats rows of "a.csv"/);
    await expect(readData(folder({ "a.csv": "time\n1\n", "a.json": "[1]" }))).rejects.toThrow(
      /several files of one name/,
    );
  });

  it("are previewed together", async () => {
    const { events } = await previewData(list({ "b.csv": "time\n2\n", "a.csv": "time\n1\n" }));
    expect(events.map(({ time }) => time)).toEqual([1, 2]);
  });
});

describe("a zip", () => {
  it("may be followed by a web page", async () => {
    expect(await timesIn(Buffer.concat([zip({ "a.csv": "time\n1\n" }), Buffer.from("<html></html>")]))).toEqual([1]);
  });

  it("is refused with too many files, or if many small ones grow too much together", async () => {
    const many = Buffer.from(zip({ "a.csv": "1" }));
    many.writeUInt16LE(10_001, many.length - 12);
    await expect(read(many)).rejects.toThrow(/more than 10,000 files/);
    const bomb = gzipSync(`time\n1\n${"\n".repeat(6e6)}`);
    await expect(read(zip({ "1.gz": bomb, "2.gz": bomb, "3.gz": bomb, "4.gz": bomb }))).rejects.toThrow(
      /grows more than 500 times/,
    );
  });
});

describe("sheets", () => {
  const sheet = (...times: number[]): (string | number)[][] => [["time", "mark"], ...times.map((time) => [time, "a"])];

  it("with one header are one table, unless one is named", async () => {
    const content = workbook({
      Jan: sheet(1, 2),
      Totals: [
        ["month", "count"],
        ["Jan", 2],
      ],
      Feb: [["Delays"], ...sheet(3)],
    });
    expect(await timesIn(content)).toEqual([1, 2, 3]);
    expect((await read(content)).report.settings.sheet).toBeUndefined();
    expect(await timesIn(content, { sheet: "Feb" })).toEqual([3]);
    expect(await eventsIn(content, { sequence: "sheet" })).toEqual(["Feb 3 a", "Jan 1 a", "Jan 2 a"]);
  });

  it("may differ by a column of notes", async () => {
    const noted = (...times: number[]): (string | number)[][] => sheet(...times).map((row) => ["note", ...row]);
    expect(await timesIn(workbook({ Jan: sheet(1, 2), Feb: noted(3, 4), Checked: noted(1, 2) }))).toEqual([1, 2, 3, 4]);
  });

  it("that repeat the rows of another are left out", async () => {
    expect(await timesIn(workbook({ All: sheet(1, 2, 3, 4), Some: sheet(2, 4) }))).toEqual([1, 2, 3, 4]);
    expect(await timesIn(workbook({ Jan: sheet(1, 2), Feb: sheet(3, 4), All: sheet(1, 2, 3, 4) }))).toEqual([
      1, 2, 3, 4,
    ]);
  });
});
