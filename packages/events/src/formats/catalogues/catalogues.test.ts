import { describe, expect, it } from "vitest";
import { eventsIn, read, timesIn } from "../../testing/files";
import { BULLETIN, ISC, NCEDC, NDK, QUAKEML, SCEDC, ZMAP } from "../../testing/samples";

const FIRST = "0 2021-03-25T14:05:00.250Z";

it.each([
  [
    "QuakeML",
    QUAKEML,
    ["smi:a/1", "smi:a/2"],
    [`${FIRST} earthquake 14.25 40.5 2.5`, "0 2021-03-26T00:00:00.000Z quarry blast -70 -3 NaN"],
  ],
  [
    "NDK",
    NDK,
    ["B010177C", "C202103251405A"],
    ["0 1977-01-01T11:34:00.000Z event 137.06 30.66 5.33", "0 2021-03-25T14:05:46.800Z event -173.98 -21.76 6"],
  ],
  [
    "SCEDC listing",
    SCEDC,
    ["91", "92"],
    [`${FIRST} eq -116.32076 35.22519 2.17`, "0 2021-03-26T09:20:28.000Z qb -116.0528 34.57112 0"],
  ],
  [
    "NCEDC listing",
    NCEDC,
    ["7100", "2021032620", "-1069"],
    [
      `${FIRST} event -120.7726 38.7698 3.36`,
      "0 2021-03-26T22:26:43.000Z event -129 -55.214 6",
      "0 2021-03-27T16:36:04.230Z event -117.7627 38.333 NaN",
    ],
  ],
  [
    "ISC catalogue",
    ISC,
    ["6113", "6114"],
    [`${FIRST} ke 21.3392 38.2685 4.1`, "0 2021-03-26T18:56:48.000Z se 22.8639 37.4711 NaN"],
  ],
  ["ISF bulletin", BULLETIN, ["840001"], [`${FIRST} event 44.31 41.09 5`]],
])("reads %s with its ids, in UTC whatever the zone", async (format, content, ids, events) => {
  const { log, report } = await read(content);
  expect([report.format, log.sequences[0].ids, log.space?.kind]).toEqual([format, ids, "geographic"]);
  expect(await eventsIn(content, { timezone: "Asia/Tokyo" })).toEqual(events);
  expect(await eventsIn(content.replaceAll("\n", "\r\n"))).toEqual(events);
  expect((await read(content, { x: "none" })).log.space).toBeUndefined();
});

describe("QuakeML", () => {
  it("gives depth in kilometres, and reads under any prefix", async () => {
    const prefixed = QUAKEML.replace(/<(\/?)(?=[a-z]\w+[ >])/gi, "<$1bed:");
    expect((await eventsIn(prefixed, { z: "depth" }))[0]).toBe(`${FIRST} earthquake 14.25 40.5 8.5 2.5`);
  });

  it("names an event with no origin, and notices a download that broke off", async () => {
    const content = QUAKEML.replace("</eventParameters>", '<event publicID="x"/></eventParameters>');
    await expect(read(content)).rejects.toThrow(/line 16: the event has no origin/);
    expect(await timesIn(content, { skipBadRows: true })).toHaveLength(2);
    await expect(read(QUAKEML.slice(0, -40), { skipBadRows: true })).rejects.toThrow(/cut short/);
  });
});

it("loses only its own event to a missing line of NDK", async () => {
  await expect(read(NDK.replace("2021/03/25", "soon"))).rejects.toThrow(/line 3: the event has no hypocentre/);
  const content = NDK.replace(/^25 .*\n/m, "");
  await expect(read(content)).rejects.toThrow(/line 1: the event has 4 lines, not 5/);
  expect(await timesIn(content, { skipBadRows: true })).toEqual(["1977-01-01T11:34:00.000Z"]);
});

describe("ZMAP", () => {
  it("takes the time from its parts, even where rounding carried the year", async () => {
    expect(await eventsIn(ZMAP)).toEqual([
      `${FIRST} event 14.25 40.5 2.5`,
      "0 2021-12-31T23:59:07.000Z event -70 -3 NaN",
    ]);
  });

  it.each([
    ["whole years", "14.25 40.5 2021 12 31 2.5 8 14 5 0.25", "2021-12-31T14:05:00.250Z"],
    ["no seconds", "% lon lat\n14.25 40.5 2021.23 3 25 2.5 8 14 5", "2021-03-25T14:05:00.000Z"],
    ["a title", "Our catalogue\n\n14.25 40.5 2021.23 3 25 2.5 8 14 5 9", "2021-03-25T14:05:09.000Z"],
    ["decimal commas", "14,25;40,5;2021,23;3;25;2,5;8;14;5;9,5", "2021-03-25T14:05:09.500Z"],
    ["errors and commas", "14.25,40.5,2021.23,3,25,2.5,8,14,5,9,0.1,0.2,0.3", "2021-03-25T14:05:09.000Z"],
    [
      "exponents",
      " 1.425e+01 4.05e+01 2.02123e+03 3.0e+00 2.5e+01 2.5e+00 8e+00 1.4e+01 5e+00 9e+00",
      "2021-03-25T14:05:09.000Z",
    ],
    [
      "a year more precise than its seconds",
      `1 2 ${(2021 + 86_409.3 / 31_536_000).toFixed(12)} 1 2 3 4 0 0 9`,
      "2021-01-02T00:00:09.300Z",
    ],
  ])("with %s", async (_, content, time) => {
    expect(await timesIn(content)).toEqual([time]);
  });
});

describe("a saved page", () => {
  it("gives the table in its <pre> block, and its own line numbers", async () => {
    const page = "Your search:\n<PRE>\ntime,mag\n1,2.5\noops,3\n2,3.5\n</PRE>\n3 events\n";
    await expect(read(page)).rejects.toThrow(/line 5: "oops"/);
    expect(await timesIn(page, { skipBadRows: true })).toEqual([1, 2]);
  });

  it("is not confused with a table that has HTML in a cell", async () => {
    expect(await timesIn('time,body\n1,"See\n<pre>\ncode</pre>"\n2,b\n')).toEqual([1, 2]);
  });
});

it("reads searches that were pasted one after another", async () => {
  expect(await timesIn(ISC + ISC.replaceAll("611", "711"))).toHaveLength(4);
  expect(await timesIn(QUAKEML + QUAKEML.replaceAll("smi:a", "smi:b").replace(/<!.CDATA.|]]>/g, ""))).toHaveLength(4);
});
