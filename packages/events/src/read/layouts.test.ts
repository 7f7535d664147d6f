import { text } from "node:stream/consumers";
import { describe, expect, it } from "vitest";
import { countMarks } from "../describe";
import { countEvents } from "../event-log";
import { eventsIn, listEvents, read, timesIn, workbook } from "../testing/files";
import { appended, imported } from "../testing/growing";
import { between, type CellMaker, counter, day, oneOf, part, stamp, tableOf, written } from "../testing/tables";
import { formatTime } from "../time/clock";
import { writeEvents } from "../write/write-events";

describe("counts by period", () => {
  const COUNTS = [3, 0, 7, 2, 3, 12, 0, 5, 7, 1, 2, 0];
  const count: CellMaker = (_, row) => COUNTS[row];
  const every = (days: number): Date[] =>
    COUNTS.map((_, row) => new Date(Date.UTC(2023, 0, 2, Math.round(24 * row * days))));
  const months = COUNTS.map((_, row) => new Date(Date.UTC(2023, row)));

  it.each<[string, Record<string, CellMaker>, Date[]]>([
    ["days", { date: day, n: count }, every(1)],
    ["weeks", { week: day, case: count }, every(7)],
    ["ISO weeks", { week: (_, row) => `2023-W${row + 1}`, admissions: count }, every(7)],
    ["years and weeks", { year: () => 2023, week: counter(1), deaths: count }, every(7)],
    ["months", { month: written("YYYY-MM"), "Number of fires": count }, months],
    ["years and months", { Year: part("YYYY"), Month: written("MON"), incidents: count }, months],
    ["German", { Datum: written("DD.MM.YYYY"), Anzahl: count }, every(7)],
    ["hours", { hour: stamp, calls: count, temperature: between(5, 9) }, every(1 / 24)],
    ["a running total beside them", { date: day, total_cases: (_, row) => row * row + 5, new_cases: count }, every(1)],
    ["some days", { date: day, num_calls: count }, COUNTS.map((_, row) => new Date(Date.UTC(2023, 0, 1 + row * row)))],
    ["numbered days", { day: (_, row) => row + 1, cases: count }, every(1)],
    ["plain years", { year: counter(1851), disasters: count }, every(1)],
    ["bins", { time: (_, row) => row / 10, spikes: count }, every(1)],
  ])("are read from %s", async (_, columns, dates) => {
    const content = tableOf(columns, ",", dates);
    const { log, report } = await read(content);
    expect([countEvents(log), log.sequences.length]).toEqual([42, 1]);
    expect(report.warnings.join()).toContain("--count none");
    expect((await read(content, report.options)).log).toEqual(log);
  });

  it("are observed to the end of the last period, though it has no events", async () => {
    const { log, report } = await read(tableOf({ month: day, count }, ",", months), { timezone: "Europe/Rome" });
    const { start = 0, end = 0 } = log.sequences[0].window ?? {};
    expect([start, end].map((time) => formatTime(time, log.clock))).toEqual([
      "2022-12-31T23:00:00.000Z",
      "2023-12-31T23:00:00.000Z",
    ]);
    expect(report.resolution).toBeCloseTo(30.4, 1);
  });

  it("stay weekly across a change of the clocks", async () => {
    const { report } = await read(tableOf({ week: day, count }, ",", every(7)), { timezone: "America/Toronto" });
    expect(report.resolution).toBe(7);
  });

  it("have marks from a column, or from a column each", async () => {
    const long = "date,type,count\n2023-01-02,a,2\n2023-01-02,b,1\n2023-01-03,a,0\n2023-01-03,b,1\n";
    const wide = "date,a,b\n2023-01-02,2,1\n2023-01-03,0,1\n";
    expect(await eventsIn(wide, { count: "a+b" })).toEqual(await eventsIn(long));
    const flags = tableOf({
      time: stamp,
      buy: (_, row) => Number(row % 3 === 0),
      sell: (_, row) => Number(row % 3 > 0),
    });
    expect(countMarks((await read(flags)).log)).toEqual([8, 16]);
  });

  it.each<[string, Record<string, CellMaker>, RegExp]>([
    [
      "several kinds",
      { date: day, theft: count, assault: between(0, 5, 0) },
      /--count theft\+assault if there is a column for each mark/,
    ],
    ["an unknown name", { date: day, flu: count }, /--count flu/],
    ["running totals", { date: day, cases: (_, row) => row * row }, /running totals/],
    ["too many", { date: day, count: between(1e8, 2e8, 0) }, /which is the limit/],
    ["a negative count", { date: day, count: (_, row) => (row === 5 ? -1 : COUNTS[row]) }, /line 7.*not a count/],
  ])("are refused with %s", async (_, columns, message) => {
    await expect(read(tableOf(columns, ",", every(1)))).rejects.toThrow(message);
  });

  it.each<[string, Record<string, CellMaker>]>([
    ["deaths in disasters", { date: day, deaths: between(0, 90, 0) }],
    ["passengers on trips", { time: stamp, passenger_count: between(1, 4, 0) }],
    ["a count at exact times", { time: stamp, count: between(1, 4, 0) }],
    ["a row number", { date: day, n: counter(1) }],
    ["numbered cases", { date: day, case: (_, row) => row % 3 }],
  ])("are not seen in %s", async (_, columns) => {
    expect(countEvents((await read(tableOf(columns))).log)).toBe(24);
  });
});

describe("gaps between events", () => {
  it.each(["ISI (ms)", "interarrival", "time_since_last_event", "waiting", "dt", "Time between failures", "delta_t"])(
    "are added up under the name %s",
    async (name) => {
      expect(await timesIn(`${name},type\n0.1,a\n0.2,b\n0.05,a\n`)).toEqual([0.1, 0.3, 0.35]);
    },
  );

  it("start again in each sequence, and count the rows that are filtered out", async () => {
    const content = "seq,pause,type\nx,,a\ny,1,a\nx,2,b\nx,0.5,a\n";
    expect(await eventsIn(content, { gap: "pause", where: ["type=a"] })).toEqual(["x 0 a", "x 2.5 a", "y 1 a"]);
  });

  it("give way to times, and cannot be negative", async () => {
    expect(await timesIn("gap,time\n3,3\n1,4\n")).toEqual([3, 4]);
    await expect(read("gap\n1\n2\n-1\n")).rejects.toThrow(/line 4.*negative/);
  });

  it("are suspected in a bare list that is skewed and in no order", async () => {
    const gaps = tableOf([(_, __, random) => -Math.log(random.uniform())]);
    expect((await read(gaps)).report.warnings.join()).toContain("--gap");
  });
});

describe("one sequence a line", () => {
  const LINES = [[0.5, 2.25, 3, 7.5], [1.5, 1.75], [0.25, 4, 4.5, 6, 9.75], [5.5]];
  const EVENTS = LINES.flatMap((times, line) => times.map((time) => `${line} ${time} event`));
  const joinedBy = (separator: string): string => LINES.map((times) => times.join(separator)).join("\n");
  const padded = LINES.map((times) => [0, 1, 2, 3, 4].map((place) => times[place] ?? null));

  it.each<[string, string | Uint8Array]>([
    ["spaces", joinedBy(" ")],
    ["tabs, under a comment", `# spike trains\n${joinedBy("\t")}`],
    ["a title", `Spike trains\n\n${joinedBy(",")}`],
    ["commas", joinedBy(", ")],
    ["decimal commas", joinedBy(";").replaceAll(".", ",")],
    ["padding", padded.map((row) => row.map((time) => time ?? "NaN").join()).join("\n")],
    ["a data frame", `,0,1,2,3,4\n${padded.map((row, line) => [line, ...row].join()).join("\n")}`],
    ["numbered columns", `t1,t2,t3,t4,t5\n${padded.map((row) => row.join()).join("\n")}`],
    ["a workbook", workbook({ Trials: padded })],
  ])("is read with %s", async (_, content) => {
    expect(await eventsIn(content)).toEqual(EVENTS);
    expect(await eventsIn(content, (await read(content)).report.options)).toEqual(EVENTS);
  });

  it("is one list where the times run on from line to line", async () => {
    const content = "1.5 2 3.25 4\n5.5 7 8.5 9\n12 13.5 14 20\n21.5\n";
    const { log, report } = await read(content);
    expect(log.sequences.map(({ times }) => times.length)).toEqual([13]);
    expect(await timesIn("30 31.5\n", report.options)).toEqual([30, 31.5]);
  });

  it("may begin with its name, and hold dates", async () => {
    const content =
      "ann,2023-01-02,2023-02-01,2023-02-07,2023-05-01\nbo,2023-01-20,2023-03-01\ncy,2023-01-05,2023-01-09,2023-01-25\n";
    expect((await read(content)).log.sequences.map(({ id, times }) => [id, times.length])).toEqual([
      ["ann", 4],
      ["bo", 2],
      ["cy", 3],
    ]);
  });

  it("is asked about where the lines could be rows, and not seen where columns have ranges of their own", async () => {
    const sorted = tableOf(
      [0, 1, 2].map(
        (place): CellMaker =>
          (_, row, random) =>
            (row + 2 * place + random.uniform()).toFixed(2),
      ),
    );
    await expect(read(sorted)).rejects.toThrow(/--layout sequence-lines.*--layout rows/);
    const table = tableOf([(_, row) => 0.37 * row, between(30, 40), between(100, 120)]);
    expect((await read(table)).log.sequences).toHaveLength(1);
  });
});

describe("one column a mark", () => {
  it.each([
    "buy,sell\n0.5,1.5\n2.5,3\n4,\n",
    "buy\tsell\n0.5\t1.5\n2.5\t3\n4\n",
    ",buy,sell\n0,0.5,1.5\n1,2.5,3\n2,4,NA\n",
  ])("is read from %j", async (content) => {
    expect(await eventsIn(content)).toEqual(["0 0.5 buy", "0 1.5 sell", "0 2.5 buy", "0 3 sell", "0 4 buy"]);
  });

  it("is one column a sequence where the columns are trials", async () => {
    const { log } = await read("trial 1,trial 2\n0.5,1.5\n2.5,3\n4,4.5\n");
    expect(log.sequences.map(({ id }) => id)).toEqual(["trial 1", "trial 2"]);
  });

  it("is offered where nothing settles it, and not seen in starts and ends", async () => {
    await expect(read("buy,sell\n0.5,1.5\n2.5,3\n4,4.5\n")).rejects.toThrow("--layout mark-columns");
    expect(await timesIn("start,end\n0.5,1.5\n2.5,3\n4,\n")).toEqual([0.5, 2.5, 4]);
  });
});

describe("positions", () => {
  const placed = (name: string, cell: string): string =>
    tableOf({ time: stamp, [name]: () => cell, kind: oneOf("a", "b") });

  it.each([
    ["Location", "(41.5, -87.25)"],
    ["Location 1", "12 MAIN ST\nChicago, IL\n(41.5°, -87.25°)"],
    ["geo_point_2d", "41.5,-87.25"],
    ["lon_lat", "-87.25 41.5"],
    ["coordinates", "[-87.25, 41.5]"],
    ["the_geom", "POINT (-87.25 41.5)"],
    ["foo", "SRID=4326;POINT Z(-87.25 41.5 3)"],
    ["geometry", '{"type": "Point", "coordinates": [-87.25, 41.5]}'],
    ["location", "{'latitude': '41.5', 'longitude': '-87.25'}"],
    ["Koordinaten", "41,5; -87,25"],
    ["place", "41.5° N, 87.25° W"],
  ])("are read from one cell of %s: %j", async (name, cell) => {
    const { log, report } = await read(placed(name, cell));
    expect([log.space?.kind, ...(log.sequences[0].positions ?? []).map((axis) => axis[0])]).toEqual([
      "geographic",
      -87.25,
      41.5,
    ]);
    expect((await read(placed(name, cell), report.options)).log).toEqual(log);
  });

  it("lie on a plane where they are no degrees, and take the order that their range allows", async () => {
    expect((await read(placed("geom", "POINT (583000 4507000)"))).log.space?.kind).toBe("euclidean");
    expect((await read(placed("where", "(-122.4, 37.7)"), { x: "where" })).log.sequences[0].positions?.[0][0]).toBe(
      -122.4,
    );
  });

  it.each([
    ["LAT_WGS84", "LONG_WGS84"],
    ["slat", "slon"],
    ["decimalLatitude", "decimalLongitude"],
    ["LATITUDINE", "LONGITUDINE"],
    ["epilat", "epilong"],
  ])("are read from %s and %s, and not from where the event ended", async (latitude, longitude) => {
    const ends = { end_lat: between(0, 9), end_lng: between(0, 9) };
    const { report, log } = await read(
      tableOf({ time: stamp, ...ends, [latitude]: between(40, 41), [longitude]: between(-80, -79) }),
    );
    expect([report.columns.x, report.columns.y, log.space?.kind]).toEqual([longitude, latitude, "geographic"]);
  });

  it("cost no event where they are bad, unless hardly any is good", async () => {
    const content = "time,lon,lat\n1,10,20\n2,10,120\n3,***,20\n4,-999,-999\n5,1.234.567,20\n";
    const { log, report } = await read(content);
    expect([...(log.sequences[0].positions?.[1] ?? [])]).toEqual([20, Number.NaN, Number.NaN, Number.NaN, Number.NaN]);
    expect(report.warnings[0]).toMatch(/^4 positions could not be read.*"120" in column "lat" is not a latitude/);
    await expect(read(tableOf({ time: stamp, lon: between(30, 40), lat: between(-122, -121) }))).rejects.toThrow(
      "no position can be read",
    );
  });
});

it.each([
  ["gaps", "gap,type\n1.5,a\n0.25,b\n2,a\n", "gap,type\n0.5,b\n", "0.5,b\n"],
  ["lines of sequences", "0.5 2.25 3 7.5\n1.5 1.75\n0.25 4 4.5 6 9.75\n", "1.25 8\n", "1.25 8\n"],
  ["columns of marks", "buy,sell\n0.5,1.5\n2.5,3\n4,\n", "buy,sell\n4.5,\n", "4.5,\n"],
  ["counts", "date,cases\n2023-01-02,2\n2023-01-03,0\n2023-01-04,3\n", "date,cases\n2023-01-05,2\n", "2023-01-05,2\n"],
  ["pairs", 'time,spot\n1,"-122.5, 37.5"\n2,"-121.5, 37.5"\n', 'time,spot\n3,"-80.5, 37.5"\n', '3,"-80.5, 37.5"\n'],
])("appending to %s gives what the longer file does, and its export adds nothing", async (_, first, piece, rest) => {
  const dataset = await imported(first);
  const whole = await eventsIn(first + rest);
  expect(listEvents((await appended(dataset, piece)).log)).toEqual(whole);
  expect(listEvents((await appended(dataset, first + rest)).log)).toEqual(whole);
  expect((await appended(dataset, await text(writeEvents(dataset.log, "csv")))).added).toBe(0);
});
