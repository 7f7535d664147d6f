import { buffer } from "node:stream/consumers";
import fc from "fast-check";
import { expect, it } from "vitest";
import type { EventLog } from "../event-log";
import type { ReadOptions } from "../read-options";
import { listEvents } from "../testing/files";
import { appended, imported } from "../testing/growing";
import { writeEvents } from "../write/write-events";

const RUNS = { seed: 1, numRuns: Number(process.env.PROPERTY_RUNS ?? 40) };

const row = fc.record({
  minute: fc.oneof(fc.nat(3), fc.nat(20_000)),
  user: fc.constantFrom("ann", "bo", "7"),
  kind: fc.constantFrom("open", "close", "=x"),
  size: fc.option(fc.constantFrom(1.5, 2, 3.25, 4.125)),
  place: fc.constantFrom([12.5, 41.9], [12.625, 42], [-70, -33.5], [139.7, 35.7]),
});
type Row = (typeof row extends fc.Arbitrary<infer Value> ? Value : never) & { id: string };

const instant = ({ minute }: Row): number => Date.UTC(2023, 2, 1) + 60_000 * minute;
const iso = (each: Row): string => new Date(instant(each)).toISOString();
const comma = (value: number | null): string => String(value ?? "").replace(".", ",");

/** A way of writing rows, which a few of them alone would not reveal. The first file shows it by `ANCHORS`. */
interface Layout {
  header?: string;
  line(row: Row): string;
  options: ReadOptions;
  hasIds?: boolean;
}

const LAYOUTS: Layout[] = [
  { header: "timestamp,user,type", line: (r) => `${iso(r)},${r.user},${r.kind}`, options: {} },
  { line: (r) => `${r.user} ${r.minute} ${r.kind}`, options: { header: "no", sequence: "1", time: "2", mark: "3" } },
  { line: (r) => `${r.minute},${r.place}`, options: { time: "1", x: "2", y: "3" } },
  {
    header: "Date;Time;Line;Size",
    line: (r) =>
      `${iso(r).slice(0, 10).split("-").reverse().join("/")};${iso(r).slice(11, 16)};${r.kind};${comma(r.size)}`,
    options: { mark: "Line", magnitude: "Size", timezone: "America/Toronto", timeUnit: "hour" },
  },
  {
    header: "ts,lat,lon,mag,type,id",
    line: (r) => `${instant(r)},${r.place[1]},${r.place[0]},${r.size ?? ""},${r.kind},${r.id}`,
    options: { where: ["type!=close"], binMarks: "mag:2,4", eventId: "id" },
    hasIds: true,
  },
  {
    header: "time,user,type",
    line: (r) => `${iso(r)},${r.user},${r.kind}`,
    options: { sequence: "user", cut: "2 days" },
  },
  { header: "t,event_id", line: (r) => `${r.minute},${r.id}`, options: { cut: 3000, start: 0 }, hasIds: true },
];
const CLUSTERED: Layout = {
  header: "time,longitude,latitude",
  line: (r) => `${iso(r)},${r.place}`,
  options: { clusterMarks: 2, minMarkCount: 2, cut: "1 week" },
};

const ANCHORS = Array.from({ length: 6 }, (_, index): Row => {
  const place = index % 2 ? ([12.5, 41.9] as const) : ([-70, -33.5] as const);
  return { id: `a${index}`, minute: 18_000 + 60 * index, user: "ann", kind: "open", size: 1.5, place };
});
const rows = fc.array(row, { maxLength: 12 }).map((list) => list.map((each, index) => ({ ...each, id: `e${index}` })));

function fileOf({ header, line }: Layout, list: Row[]): string {
  return `${[...(header ? [header] : []), ...list.map(line)].join("\n")}\n`;
}

/** All that a log says, in no order of marks, sequences or ties. */
function contents(log: EventLog): unknown {
  const windows = log.sequences.map(({ id, window }) => `${id} ${window?.start} ${window?.end}`);
  const ids = log.sequences.flatMap(({ ids = [], times }) => ids.map((id, index) => `${id} ${times[index]}`));
  return [listEvents(log).sort(), windows.sort(), ids.sort(), log.marks.toSorted(), log.clock, log.space];
}

it("gives the same dataset however a file is cut into appends", async () => {
  const cuts = fc.array(fc.boolean(), { minLength: 12, maxLength: 12 });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...LAYOUTS), rows, cuts, async (layout, list, isCut) => {
      const pieces = [[...ANCHORS]];
      for (const [index, each] of list.entries()) {
        if (isCut[index]) pieces.push([]);
        pieces[pieces.length - 1].push(each);
      }
      let dataset = await imported(fileOf(layout, pieces[0]), layout.options);
      for (const piece of pieces.slice(1)) {
        // With no ids, only the user can know that a row like a known one is another event.
        dataset = await appended(dataset, fileOf(layout, piece), { allNew: !layout.hasIds });
      }
      const whole = await imported(fileOf(layout, pieces.flat()), layout.options);
      expect(contents(dataset.log)).toEqual(contents(whole.log));
    }),
    RUNS,
  );
});

it("knows any of its own rows, and its export in every format", async () => {
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...LAYOUTS, CLUSTERED), rows, fc.nat(), async (layout, list, pick) => {
      const all = [...ANCHORS, ...list];
      const first = await imported(fileOf(layout, all.slice(0, 8)), layout.options);
      const dataset = await appended(first, fileOf(layout, all));
      const exports = (["csv", "easytpp", "parquet"] as const).map((format) =>
        buffer(writeEvents(dataset.log, format)),
      );
      for (const file of [fileOf(layout, [all[pick % all.length]]), ...(await Promise.all(exports))]) {
        const again = await appended(dataset, file);
        expect([again.added, again.revised]).toEqual([0, 0]);
        expect(again.log).toBe(dataset.log);
      }
    }),
    RUNS,
  );
});
