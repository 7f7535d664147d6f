import { isDeepStrictEqual } from "node:util";
import { InputError } from "@aftershock/base";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { eventsIn, listEvents, read } from "../../testing/files";
import {
  between,
  type CellMaker,
  counter,
  day,
  elapsed,
  oneOf,
  part,
  stamp,
  tableOf,
  timeOfDay,
  unixSeconds,
  unrelated,
} from "../../testing/tables";

it.each<[string, string, object]>([
  [
    "an earthquake catalogue",
    'time,latitude,longitude,depth,mag,magType,id,updated,place,type\n2025-08-16T16:28:39.341Z,37.7,-17.9,10,4.8,mww,us1,2025-09-24T14:12:20Z,"Near A, B",earthquake\n',
    { time: "time", x: "longitude", y: "latitude", magnitude: "mag", mark: "type", eventId: "id" },
  ],
  [
    "FDSN text",
    "#EventID|Time|Latitude|Longitude|Depth/Km|Author|MagType|Magnitude|EventLocationName\n1|2018-03-12T13:34:57.000000|40.8|14.1|0.5|A#B|Md|0.4|6 km SE of C, D\n",
    { time: "Time", x: "Longitude", y: "Latitude", magnitude: "Magnitude", eventId: "EventID" },
  ],
  [
    "a process log",
    "CaseID,ActivityID,CompleteTimestamp\n2,1,2012-04-03 16:55:38\n2,8,2012-04-03 16:55:53\n",
    { time: "CompleteTimestamp", sequence: "CaseID", mark: "ActivityID" },
  ],
  [
    "a process log with one event a case",
    "case_id,activity,timestamp\n1,a,2012-04-03\n2,b,2012-04-04\n",
    { time: "timestamp", mark: "activity" },
  ],
  [
    "trades",
    ",timestamp,id,type,side,price,date\n0,1675329600138,12,,buy,1666.8,2023-02-02 09:20:00.138000+00:00\n",
    { time: "timestamp", mark: "side", eventId: "id" },
  ],
  [
    "crimes, whose case numbers never repeat",
    `ID,Case Number,Date,Primary Type,X Coordinate,Y Coordinate,Updated On,Latitude,Longitude\n${[1, 2, 3].map((row) => `${row},JA${row},03/25/2021 02:05:00 PM,THEFT,1,2,04/25/2021 03:00:00 PM,41.8,-87.6\n`).join("")}`,
    { time: "Date", mark: "Primary Type", x: "Longitude", y: "Latitude", eventId: "ID" },
  ],
  ["x and y beside degrees", "time,x,y,longitude,latitude\n1,2,3,4,5\n", { time: "time", x: "x", y: "y" }],
  ["places", "time,location\n1,65\n2,65\n", { time: "time", place: "location" }],
  ["a start and an end", "end_time,start_time,time_spent\n2021-03-26,2021-03-25,5\n", { time: "start_time" }],
  [
    "names that say nothing",
    "quand,quoi\n2021-03-25,a\n2021-03-26,b\n2021-03-27,a\n2021-03-28,a\n",
    { time: "quand", mark: "quoi" },
  ],
  ["seconds", "seconds,neuron\n0.5,1\n0.1,2\n0.3,1\n", { time: "seconds", mark: "neuron" }],
  [
    "no header",
    "0,0.5,1\n0,1.5,2\n0,2.5,1\n0,2.75,1\n1,0.25,2\n1,0.75,1\n",
    { sequence: "column 1", time: "column 2", mark: "column 3" },
  ],
  [
    "ids that begin with #",
    "ticket id,time,mark\n#1,1,a\n#1,2,b\n#2,3,a\n",
    { sequence: "ticket id", time: "time", mark: "mark" },
  ],
])("finds the columns of %s", async (_, content, columns) => {
  expect((await read(content)).report.columns).toEqual(columns);
});

it("takes columns by name in any spelling or by number, and leaves out those set to none", async () => {
  const content = "Arrival,Left At,Who,Kind,x,y\n1,5,p,a,0,0\n2,6,q,b,0,0\n";
  expect(await eventsIn(content, { time: "left_at", sequence: "3", mark: "none", x: "none" })).toEqual([
    "p 5 event",
    "q 6 event",
  ]);
  await expect(read(content, { mark: "colour" })).rejects.toThrow(/no column "colour".*"Arrival", "Left At"/);
});

it("refuses to pick among unnamed columns that could each be the time", async () => {
  await expect(read("0.5,10.5\n1.5,11.25\n2.75,13\n")).rejects.toThrow(/several columns.*--time/);
});

it("says when it picks among equally good names", async () => {
  const { report } = await read("pickup_time,request_time\n2021-03-25 10:00,2021-03-25 09:00\n");
  expect(report.warnings[0]).toMatch(/"pickup_time".*not from "request_time"/);
});

it("reads hemispheres, and reports what is missing", async () => {
  const content = "time,mark,lat,lon,mag\n1,a,33.5°S,116.25 W,2\n2,,NA,10,\n2,A,1,2,3\n";
  const { report, log } = await read(content);
  expect(await eventsIn(content)).toEqual(["0 1 a -116.25 -33.5 2", "0 2 (missing) NaN NaN NaN", "0 2 A 2 1 3"]);
  expect(log.space).toEqual({ kind: "geographic", dimensions: 2 });
  expect(report.warnings.join("\n")).toMatch(
    /missing position[\s\S]*missing magnitude[\s\S]*no mark[\s\S]*spelling[\s\S]*tied/,
  );
});

describe("marks, sequences and magnitudes", () => {
  const degrees = { lat: between(35, 36), lon: between(-118, -117) };

  it.each<[string, Record<string, CellMaker>, object]>([
    ["a constant type", { time: stamp, type: oneOf("limit"), side: oneOf("buy", "sell") }, { mark: "side" }],
    ["ids called events", { time: stamp, Event: counter(7100, "ci") }, {}],
    ["a simulator's senders", { sender: oneOf(4, 9, 11), time_ms: elapsed }, { mark: "sender" }],
    [
      "a sorter's units",
      { trial: oneOf(1, 2), unit_id: oneOf(4, 9), time: elapsed },
      { mark: "unit_id", sequence: "trial" },
    ],
    ["a unit of measure", { time: elapsed, unit: oneOf("ms"), value: between(0, 1) }, {}],
    ["storm episodes", { time: stamp, EPISODE_ID: (_, row) => row >> 2, ...degrees }, {}],
    ["the users of a map", { time: stamp, user: (_, row) => row >> 2, ...degrees }, { sequence: "user" }],
    ["a body-wave magnitude", { time: stamp, mb: between(3, 6, 1), ...degrees }, { magnitude: "mb" }],
    ["a magnitude with no position", { time: stamp, M: between(3, 6, 1) }, { magnitude: "M" }],
    ["megabytes", { time: stamp, MB: between(30, 600, 1) }, {}],
  ])("are told apart beside %s", async (_, columns, roles) => {
    const { mark, sequence, magnitude } = (await read(tableOf(columns))).report.columns;
    expect({ mark, sequence, magnitude }).toEqual(roles);
  });

  it("warns where an id cuts a stream into scraps", async () => {
    const { report } = await read(tableOf({ time: stamp, ticket_id: (_, row) => Math.floor(row / 1.4) }));
    expect(report.warnings.join()).toContain("--sequence none");
  });

  it("makes no marks of real numbers, and says how to make them of ranges", async () => {
    const content = tableOf({ time: stamp, mark: between(0, 100) });
    const { log, report } = await read(content);
    expect(log.marks).toEqual(["event"]);
    expect(report.warnings[0]).toContain("--bin-marks");
    const binned = await read(content, report.alternatives[0].options);
    expect(binned.log.marks).toHaveLength(4);
    expect((await read(content, binned.report.options)).log).toEqual(binned.log);
  });
});

it("never lets an added column change the events without a warning that names it", async () => {
  const kind = oneOf("a", "b", "c");
  const tables: Record<string, CellMaker>[] = [
    { time: elapsed, mark: kind },
    { time: between(0, 50), type: kind },
    { timestamp: stamp, user: oneOf("u1", "u2"), kind },
    { Date: day, Time: timeOfDay, Category: kind, Lat: between(1, 2), Lon: between(1, 2) },
    { quand: stamp, quoi: kind },
    { order_date: day },
    { year: part("YYYY"), month: part("MM"), day: part("DD"), mag: between(2, 5) },
    { date: day, count: between(0, 5, 0) },
    { gap: between(0, 2), type: kind },
    { seconds: elapsed },
  ];
  const names =
    `note value amount price score status foo level temp duration latency elapsed response_time updated closed_at
    birth_date signup_date event_date date2 ref code country lat2 n total items year M unit`.split(/\s+/);
  const contents = [
    ...[stamp, day, timeOfDay, unixSeconds].map(unrelated),
    ...[
      between(0, 1),
      between(0, 20, 0),
      between(100, 2400, 0),
      counter(1),
      counter(900, "k"),
      oneOf("p", "q"),
      oneOf(""),
      oneOf(7),
    ],
    (_, row, random) => row + random.uniform(),
  ] satisfies CellMaker[];
  const trial = fc.asyncProperty(
    fc.constantFrom(...tables),
    fc.constantFrom(...names),
    fc.constantFrom(...contents),
    fc.nat(5),
    async (table, name, content, place) => {
      fc.pre(!(name in table));
      const columns = Object.entries(table).toSpliced(place, 0, [name, content]);
      const widened = await read(tableOf(Object.fromEntries(columns))).catch((error) => error);
      if (widened instanceof InputError) return;
      const isSame = isDeepStrictEqual(listEvents(widened.log), await eventsIn(tableOf(table)));
      if (!isSame) expect(widened.report.warnings.join()).toContain(`"${name}"`);
    },
  );
  await fc.assert(trial, { seed: 18, numRuns: 200 });
});
