import { buffer } from "node:stream/consumers";
import { expect, it } from "vitest";
import { summarizeAttributes, valueAt } from "./attributes";
import type { EventLog } from "./event-log";
import { appendEvents, readAppended } from "./grow";
import { readData } from "./read/read-data";
import { writeEvents } from "./write/write-events";

const file = (...lines: string[]) => ({ name: "tickets.csv", bytes: Buffer.from(lines.join("\n")) });
const HEADER = "event_id,ticket,time,priority,cost,team";
const TICKETS = file(HEADER, "1,A,3,high,2.5,7", "2,B,2,low,,8", "3,A,1,,4,7");
const options = { sequence: "ticket", attribute: ["priority", "cost", "team:category"] };
const ROWS = [
  [null, 4, "7"],
  ["high", 2.5, "7"],
  ["low", null, "8"],
];

function rowsOf({ sequences }: EventLog): unknown[] {
  return sequences.flatMap(({ times, attributes = [] }) =>
    Array.from(times, (_, event) => attributes.map((column) => valueAt(column, event))),
  );
}

it("keeps each event's attributes with it, and takes none of them for its mark", async () => {
  const { log, report } = await readData(TICKETS, options);
  expect(rowsOf(log)).toEqual(ROWS);
  expect([log.marks, report.unused]).toEqual([["event"], []]);
  expect(summarizeAttributes(log)[1]).toEqual({
    name: "cost",
    kind: "number",
    missing: 1,
    least: 2.5,
    mean: 3.25,
    most: 4,
  });
});

it.each(["csv", "parquet", "easytpp"] as const)("gives them back from an export to %s", async (format) => {
  const bytes = await buffer(writeEvents((await readData(TICKETS, options)).log, format));
  expect(rowsOf((await readData({ name: "export", bytes }, { attribute: options.attribute })).log)).toEqual(ROWS);
});

it("appends them as the kinds that they were, and revises an event whose attribute has changed", async () => {
  const dataset = { ...(await readData(TICKETS, options)), options };
  const { log } = await readAppended(dataset, file(HEADER, "2,B,2,low,9,8", "4,B,4,1,1,8"));
  const grown = appendEvents(dataset, log as EventLog);
  expect(grown).toMatchObject({ added: 1, revised: 1 });
  expect(rowsOf(grown.log).slice(2)).toEqual([
    ["low", 9, "8"],
    ["1", 1, "8"],
  ]);
});

it("names the line of a text among numbers, and a column that is not there", async () => {
  const mixed = file("time,code", "1,1", "2,2", "3,2b");
  await expect(readData(mixed, { attribute: ["code"] })).rejects.toThrow(/line 4: "2b".*"code:category"/);
  await expect(readData(mixed, { attribute: ["size"] })).rejects.toThrow(/no column "size"/);
});
