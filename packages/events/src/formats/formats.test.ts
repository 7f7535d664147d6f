import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { eventsIn, read, timesIn, workbook } from "../testing/files";

/** Small files written by Python's pickle, NumPy and PyArrow. */
const fixture = (name: string): Buffer => readFileSync(new URL(`../testing/fixtures/${name}`, import.meta.url));
const lines = (...values: unknown[]): string => values.map((value) => `${JSON.stringify(value)}\n`).join("");

describe("JSON", () => {
  const events = [
    { time: 0.5, mark: "a" },
    { time: 2, mark: "None" },
  ];
  const rows = events.map(Object.values);

  it.each<[string, string]>([
    ["an array of objects", JSON.stringify(events)],
    ["indented", JSON.stringify(events, null, 2)],
    ["lines of objects", lines(...events)],
    ["indented objects, one after another", events.map((event) => JSON.stringify(event, null, 1)).join("\n")],
    ["an array of rows", JSON.stringify(rows)],
    ["lines of rows under a header", lines(["time", "mark"], ...rows)],
    [
      "an envelope",
      JSON.stringify({ status: "ok", generated_at: "2024-01-31", links: [{ rel: "next" }], data: events }),
    ],
    ["a deeper envelope", JSON.stringify({ result: { count: 2, hits: events } })],
    ["columns", JSON.stringify({ times: [0.5, 2], marks: ["a", "None"] })],
    ["pandas' columns", JSON.stringify({ time: { 0: 0.5, 1: 2 }, mark: { 0: "a", 1: "None" } })],
    ["pandas' split", JSON.stringify({ columns: ["time", "mark"], index: [0, 1], data: rows })],
    ["pandas' index", JSON.stringify({ ...events })],
    ["nested fields", lines(...events.map(({ time, mark }) => ({ meta: { time }, event: { type: mark }, tags: [1] })))],
    ["NaN and trailing commas", '[{"time":0.5,"mark":"a","w":NaN,},{"mark":"None","time":"2","w":"NaN,]"},]'],
  ])("%s", async (_, content) => {
    expect(await eventsIn(content)).toEqual(["0 0.5 a", "0 2 None"]);
  });

  it.each<[string, unknown]>([
    ["lists of times", [[1, 2], [3]]],
    ["lists by name", { 0: [1, 2], 1: [3] }],
    ["lists of events", [[{ t: 1 }, { t: 2 }], [{ t: 3 }]]],
    ["objects of times", [{ times: [1, 2] }, { times: [3] }]],
    [
      "objects of events",
      {
        sequences: [
          { id: 0, events: [{ t: 1 }, { t: 2 }] },
          { id: 1, events: [{ t: 3 }] },
        ],
      },
    ],
  ])("sequences as %s", async (_, value) => {
    expect(await eventsIn(JSON.stringify(value))).toEqual(["0 1 event", "0 2 event", "1 3 event"]);
  });

  it("reads a bare array of times, and ids too long for a float", async () => {
    expect(await timesIn("[2, 0.5,\n 7]")).toEqual([0.5, 2, 7]);
    const { log } = await read('{"time":1,"sequence":9007199254740993}\n{"time":2,"sequence":9007199254740992}\n');
    expect(log.sequences.map(({ id }) => id)).toEqual(["9007199254740992", "9007199254740993"]);
  });

  it("reads GeoJSON, with or without a place for each event", async () => {
    const feature = (time: number, geometry: unknown): object => ({
      type: "Feature",
      properties: { mag: 2, time, updated: time + 9, type: "quake" },
      geometry,
    });
    const features = [
      feature(1_517_966_773_840, { type: "Point", coordinates: [-118.5, 34.25, 26] }),
      feature(1_517_966_773_841, null),
    ];
    for (const content of [
      JSON.stringify({ type: "FeatureCollection", features, bbox: [0, 0, 1, 1] }),
      lines(...features),
    ]) {
      expect(await eventsIn(content)).toEqual([
        "0 2018-02-07T01:26:13.840Z quake -118.5 34.25 2",
        "0 2018-02-07T01:26:13.841Z quake NaN NaN 2",
      ]);
      expect((await read(content)).report.format).toBe("GeoJSON");
    }
  });

  it("names a bad line, can skip it, and notices a file that is cut short", async () => {
    const content = '{"time":1}\n{"time":\n{"time":3}\n';
    await expect(read(content)).rejects.toThrow(/line 2: this is not valid JSON/);
    expect(await timesIn(content, { skipBadRows: true })).toEqual([1, 3]);
    await expect(read('[{"time":1},\n{"time":2}', { skipBadRows: true })).rejects.toThrow(/cut short/);
  });
});

describe("EasyTPP", () => {
  const sequence = (times: number[], gaps: number[], marks: number[]): object => ({
    dim_process: 3,
    seq_len: times.length,
    time_since_start: times,
    time_since_last_event: gaps,
    type_event: marks,
  });
  const sequences = [sequence([0, 1.5], [0, 1.5], [0, 2]), sequence([0], [0], [1])];

  it.each<[string, string | Buffer]>([
    ["JSON lines", lines(...sequences)],
    ["gzipped", gzipSync(lines(...sequences))],
    ["a JSON array", JSON.stringify(sequences)],
    ["a gzipped pickle", gzipSync(fixture("easytpp-protocol-2.pkl"))],
    ...["protocol-0.pkl", "protocol-5.pkl", "numpy-scalars.pkl", "numpy-arrays-4.pkl", "numpy-arrays-5.pkl"].map(
      (name): [string, Buffer] => [name, fixture(`easytpp-${name}`)],
    ),
    ["Parquet", fixture("easytpp.parquet")],
  ])("%s", async (_, content) => {
    expect(await eventsIn(content)).toEqual(["0 0 0", "0 1.5 2", "1 0 1"]);
  });

  it("keeps marks that never occur and sequences that are empty", async () => {
    const { log, report } = await read(lines(sequence([0, 1], [0, 1], [2, 2]), sequence([], [], [])));
    expect([log.marks, log.sequences.length]).toEqual([["0", "1", "2"], 2]);
    expect(report.warnings).toContain('1 sequence is empty: "1".');
  });

  it("reports time fields that disagree, and reads either", async () => {
    const content = lines(sequence([10, 20, 21], [0, 2, 1], [0, 0, 0]));
    expect((await read(content)).report.warnings[0]).toMatch(/disagrees .* for 1 event/);
    expect(await timesIn(content)).toEqual([10, 12, 13]);
    expect(await timesIn(content, { timeField: "times" })).toEqual([10, 20, 21]);
  });

  it("refuses lists of different lengths", async () => {
    await expect(read(lines(sequences[0], sequence([0, 1], [0, 1], [0])))).rejects.toThrow(
      /line 2: "type_event" has 1 value/,
    );
  });

  it("keeps the parts of a file that holds several", async () => {
    expect((await read(JSON.stringify({ test: [sequences[0]], train: sequences }))).partition).toEqual({
      by: "sequence",
      train: 2,
      validation: 0,
      test: 1,
    });
  });

  it("refuses a pickle that would call a function, or that contains itself", async () => {
    await expect(read(Buffer.from("\x80\x02cbuiltins\nprint\nU\x02hi\x85R.", "latin1"))).rejects.toThrow(
      /builtins.print.*never run/,
    );
    await expect(read(Buffer.from("\x80\x02]q\x00h\x00a.", "latin1"))).rejects.toThrow(/its own parts/);
  });
});

describe("Parquet", () => {
  const content = fixture("arrow.parquet");

  it("reads timestamps to the microsecond, dictionaries, nulls and 64-bit ids", async () => {
    expect(await eventsIn(gzipSync(content))).toEqual([
      "1152921504606846977 2021-03-25T14:05:00.123456Z a",
      "1152921504606846977 2021-03-26T00:00:00.000Z (missing)",
    ]);
  });

  it("applies a time zone only to timestamps that have none", async () => {
    const options = { timezone: "+01:00", skipBadRows: true };
    expect((await timesIn(content, { ...options, time: "utc" }))[0]).toBe("2021-03-25T14:05:00.000Z");
    expect((await timesIn(content, { ...options, date: "day", time: "clock" }))[0]).toBe("2021-03-25T13:05:00.000Z");
  });

  it("keeps long decimal and binary ids apart", async () => {
    const idsOf = async (sequence: string): Promise<string[]> =>
      (await read(fixture("exact.parquet"), { sequence })).log.sequences.map(({ id }) => id).sort();
    expect(await idsOf("big")).toEqual(["10000000000000000001", "10000000000000000002", "10000000000000000003"]);
    expect(await idsOf("binary")).toEqual(["0xfe01", "0xff01", "plain"]);
    expect(await idsOf("fixed")).toEqual(["0x0001", "0x0002"]);
  });

  it("reads 32-bit floats and decimals as the numbers that were meant", async () => {
    const sizes = async (options: object): Promise<number[]> => [
      ...((await read(fixture("exact.parquet"), options)).log.sequences[0].magnitudes ?? []),
    ];
    expect(await sizes({ where: ["mag>=2.3"] })).toEqual([2.3, 1234.5677]);
    expect(await sizes({ magnitude: "price" })).toEqual([2.3, -0.05, Number.NaN]);
  });

  it.each([
    ["exact.parquet", "outer.at", "14"],
    ["exact.parquet", "outer.local", "05"],
    ["int96.parquet", "time", "14"],
  ])("knows whether a timestamp is in UTC: %s, %s", async (name, time, hour) => {
    expect((await timesIn(fixture(name), { time, timezone: "Asia/Tokyo" }))[0]).toBe(
      `2021-03-25T${hour}:05:00.123456Z`,
    );
  });

  it("reads a column of nulls under LZ4", async () => {
    expect(await timesIn(fixture("lz4-runs.parquet"))).toHaveLength(60);
  });

  it("refuses a run of a billion values before decoding it", async () => {
    const damaged = Buffer.from(fixture("exact.parquet"));
    // The first data page's definition levels, a run of three ones, and the start of what follows them.
    damaged.set([0xfe, 0xff, 0xff, 0xff, 0x07], damaged.indexOf(Buffer.from([0x06, 0x01, 0x02, 0x03])));
    await expect(read(damaged)).rejects.toThrow(/a run of values does not fit its page/);
  });
});

describe("xlsx", () => {
  const times = ["2021-03-25T14:05:00.000Z"];

  it("finds the table under a title, on the sheet that has one", async () => {
    const content = workbook({
      Notes: [["About these data"]],
      Log: [["Delays in 2021"], [], [null, "When", "Kind", "Note"], [null, { date: 44_280.586805555555 }, "R&D"]],
    });
    expect(await eventsIn(content)).toEqual([`0 ${times[0]} R&D`]);
    expect((await read(content)).report.warnings[0]).toMatch(/"Log", and not "Notes"/);
    await expect(read(content, { sheet: "Other" })).rejects.toThrow(/no sheet "Other".*"Notes", "Log"/);
  });

  it("joins dates and times of day, styled or not", async () => {
    for (const row of [
      [{ date: 44_280 }, "14:05"],
      [44_280, { clock: 0.586805555555 }],
    ]) {
      expect(await timesIn(workbook({ Log: [["Date", "Time"], row] }))).toEqual(times);
    }
    expect(await timesIn(workbook({ Log: [["Date"], [{ date: 42_818.586805555555 }]] }, true))).toEqual(times);
  });

  it("names a bad cell by its row", async () => {
    await expect(read(workbook({ Log: [["time"], [1], [], ["#REF!"], [2]] }))).rejects.toThrow(
      /row 4: "#REF!" in column "time"/,
    );
  });
});

it.each([
  ["d0cf11e0a1b11ae1", /old or password-protected Excel/],
  ["fd377a585a00", /Unpack it first/],
  ["0001020304050607ff00", /binary data/],
  [Buffer.from("<!DOCTYPE html><html>").toString("hex"), /web page/],
])("says what to do with a format that it cannot read: %s", async (hex, message) => {
  await expect(read(Buffer.from(hex, "hex"))).rejects.toThrow(message);
});

it.each(['[{"time": 1},\n{"time": 2}]', '{"time": 1}\n{"time": 2}', '{\n"events": [{"time": 1}, {"time": 2}]\n}'])(
  "reads JSON that was copied with its Markdown fence: %j",
  async (json) => {
    expect(await eventsIn(`\`\`\`json\n${json}\n\`\`\`\n`)).toEqual(["0 1 event", "0 2 event"]);
  },
);
