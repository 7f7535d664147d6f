import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { countMarks, describeLog } from "../describe";
import type { ReadProgress } from "../event-data";
import { scoredSpan } from "../event-log";
import { LIMITS } from "../limits";
import { splitData } from "../prepare/split";
import { eventsIn, folder, listEvents, read, timesIn } from "../testing/files";
import { previewData } from "./preview";
import { readData } from "./read-data";

const numbered = (count: number, row: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => row(index)).join("\n");

describe("a folder", () => {
  it("keeps its split, with the parts' sequences apart and their marks shared", async () => {
    const data = await readData(
      folder({
        "train.csv.gz": gzipSync("sequence,time,mark\n0,1,b\n0,2,b\n1,1,c\n"),
        "data_val.jsonl": '{"sequence":0,"time":1,"mark":"a"}\n',
        "test.csv": "sequence,time,mark\n0,5,c\n",
        "README.md": "How to test",
      }),
    );
    expect(listEvents(data.log)).toEqual(["train/0 1 b", "train/0 2 b", "train/1 1 c", "dev/0 1 a", "test/0 5 c"]);
    expect([data.partition, data.log.marks]).toEqual([
      { by: "sequence", train: 2, validation: 1, test: 1 },
      ["a", "b", "c"],
    ]);
  });

  it("is one stream if its parts follow one another, and the later ones keep the earlier as history", async () => {
    const data = await readData(
      folder({ "train.csv": "date\n01/02/2024\n02/02/2024\n", "test.csv": "date\n13/02/2024\n" }),
    );
    expect(describeLog(data.log)).toMatchObject({ sequences: 1, start: "2024-02-01T00:00:00.000Z" });
    expect(splitData(data).test?.sequences[0]).toMatchObject({ history: 2, times: { length: 3 } });
  });

  it("loads with no training part, but cannot be fitted to as it is", async () => {
    const data = await readData(folder({ "test.csv": "time\n1\n2\n" }));
    expect(data.report.warnings).toContain("There is no training part.");
    expect(() => splitData(data)).toThrow(/no training part/);
  });

  it("is refused if its files are missing, doubled or unlike", async () => {
    await expect(readData(folder({ "README.md": "1" }))).rejects.toThrow(/folder with no data files/);
    await expect(readData(folder({ "train.csv": "1", "train.json": "[1]" }))).rejects.toThrow(/several train files/);
    await expect(readData(folder({ "train.csv": "time,x,y\n1,2,3", "test.csv": "time\n1" }))).rejects.toThrow(
      /test.csv has no positions/,
    );
    await expect(readData(join(folder({}), "gone.csv"))).rejects.toThrow(/no such file/);
  });
});

describe("shaping", () => {
  const quakes =
    "time,mag,type,lon,lat\n1,2.9,quake,179.9,0\n2,3,blast,-179.9,0.1\n3,4.5,quake,10,50\n4,5,quake,179.8,0\n9.5,,slide,10.1,50\n";

  it("filters rows by any column, by its name or its role", async () => {
    expect(await timesIn(quakes, { where: ["magnitude >= 3", "type != blast"] })).toEqual([3, 4]);
    expect(await timesIn(quakes, { where: ["type=blast|slide"] })).toEqual([2, 9.5]);
    expect(await timesIn(quakes, { where: ["mag=3.0", "type~LAS"] })).toEqual([2]);
    expect(await timesIn("date\n13/01/2024\n02/03/2024\n", { where: ["date>2024-02-15"] })).toEqual([
      "2024-03-02T00:00:00.000Z",
    ]);
    await expect(read(quakes, { where: ["mag>9"] })).rejects.toThrow(/No row .* passes/);
    await expect(read(quakes, { where: ["mag"] })).rejects.toThrow(/must be a column/);
  });

  it("bins a number into marks, in the order of the bins", async () => {
    const { log } = await read(quakes, { binMarks: "mag:3,4,5" });
    expect([log.marks, [...log.sequences[0].marks]]).toEqual([
      ["<3", "3-4", "4-5", "5+", "(missing)"],
      [0, 1, 2, 3, 4],
    ]);
    await expect(read(quakes, { binMarks: "mag:4,3" })).rejects.toThrow(/ascending/);
  });

  it("clusters positions across the date line", async () => {
    expect([...(await read(quakes, { clusterMarks: 2 })).log.sequences[0].marks]).toEqual([0, 0, 1, 0, 1]);
    await expect(read(quakes, { clusterMarks: 6 })).rejects.toThrow(/5 different positions/);
  });

  it("folds rare marks", async () => {
    for (const options of [{ minMarkCount: 2 }, { maxMarks: 2 }]) {
      const { log } = await read(quakes, options);
      expect([log.marks, countMarks(log)]).toEqual([
        ["quake", "other"],
        [3, 2],
      ]);
    }
  });

  it("sets the observation window, and counts what falls outside", async () => {
    const { log, report } = await read(quakes, { start: "2", end: 8 });
    expect([scoredSpan(log.sequences[0]), report.rows.outsideWindow]).toEqual([{ first: 0, start: 2, end: 8 }, 2]);
    await expect(read(quakes, { start: 20 })).rejects.toThrow(/run from 1 to 9.5/);
  });

  it("cuts a stream into windows that cover it once, quiet ones included", async () => {
    const { log } = await read(quakes, { start: 0, end: 10, cut: 3 });
    expect(log.sequences.map(({ times, window }) => [window?.start, window?.end, ...times])).toEqual([
      [0, 3, 1, 2],
      [3, 6, 3, 4],
      [6, 9],
      [9, 10, 9.5],
    ]);
    const days = await eventsIn("time\n2024-01-01\n2024-01-09\n", { cut: "1 week", timeUnit: "hour" });
    expect(days.map((event) => event[0])).toEqual(["0", "1"]);
  });
});

describe("a long import", () => {
  const source = { name: "long.csv", bytes: Buffer.from(`time\n${numbered(40_000, String)}`) };

  it("reports progress up to the whole file", async () => {
    const seen: ReadProgress[] = [];
    await readData(source, {}, { onProgress: (progress) => void seen.push(progress) });
    expect(seen.length).toBeGreaterThan(2);
    expect(seen.at(-1)).toEqual({ bytes: source.bytes.length, totalBytes: source.bytes.length, rows: 40_000 });
  });

  it("stops when aborted", async () => {
    const controller = new AbortController();
    const reading = readData(
      source,
      {},
      { signal: controller.signal, onProgress: () => controller.abort(new Error("Enough")) },
    );
    await expect(reading).rejects.toThrow("Enough");
  });
});

describe("a preview", () => {
  const source = { name: "log.csv", bytes: Buffer.from("Date;Type;Mag\n01.02.2024;a;2,5\n") };

  it("shows the table and its columns beside what stops the import", async () => {
    expect(await previewData(source)).toMatchObject({
      rows: [["01.02.2024", "a", "2,5"]],
      columns: { time: "Date", mark: "Type" },
      problem: expect.stringContaining("--date-order"),
    });
  });

  it("shows the events once that is settled", async () => {
    const { events, problem, settings } = await previewData(source, { dateOrder: "day-first" });
    expect([events, problem]).toEqual([
      [{ sequence: "0", time: "2024-02-01T00:00:00.000Z", mark: "a", magnitude: 2.5 }],
      undefined,
    ]);
    expect(settings).toMatchObject({ delimiter: ";", decimal: "comma" });
  });
});

describe("limits", () => {
  const manyMarks = `time,mark\n${numbered(LIMITS.marks + 1, (index) => `${index},m${index}`)}`;

  it.each<[string, string | Buffer, RegExp]>([
    ["line length", `time\n1\n${"9".repeat(LIMITS.lineLength + 1)}`, /line 3: the line is longer than the limit/],
    ["columns", `time${",c".repeat(LIMITS.columns)}\n1${",1".repeat(LIMITS.columns)}\n`, /more than 2,000 columns/],
    ["marks", manyMarks, /more than 10,000 marks.*--max-marks/],
    ["declared marks", '{"dim_process":1e9,"time_since_start":[0],"type_event":[0]}', /limit of 10,000 marks/],
    ["name length", `time,mark\n1,${"m".repeat(1001)}`, /more than 1,000 characters/],
    ["nesting", "[".repeat(1000), /nested deeper/],
    ["decompression", Buffer.concat(new Array(200).fill(gzipSync(Buffer.alloc(1 << 20, "\n")))), /500 times/],
  ])("on %s", async (_, content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });

  it("on marks apply after folding", async () => {
    expect((await read(manyMarks, { maxMarks: 5 })).log.marks).toHaveLength(5);
  });
});
