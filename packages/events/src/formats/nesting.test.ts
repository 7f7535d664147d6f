import { describe, expect, it } from "vitest";
import { eventsIn, read, timesIn } from "../testing/files";

describe("tick's lists", () => {
  it.each([
    [
      "of any length",
      [
        [[0.5, 1, 4], [], [2]],
        [[3], [], []],
      ],
      ["0 0.5 0", "0 1 0", "0 2 2", "0 4 0", "1 3 0"],
    ],
    [
      "that look like pairs",
      [
        [
          [0.5, 3.5],
          [1, 2.5],
        ],
      ],
      ["0 0.5 0", "0 1 1", "0 2.5 1", "0 3.5 0"],
    ],
    ["under a name", { timestamps: [[[1, 2, 3]], [[4]]], n_nodes: 1 }, ["0 1 0", "0 2 0", "0 3 0", "1 4 0"]],
  ])("%s", async (_, lists, events) => {
    expect(await eventsIn(JSON.stringify(lists))).toEqual(events);
  });

  it("keep a node that never fires", async () => {
    expect((await read("[[[1,2,3],[],[4]]]")).log.marks).toEqual(["0", "1", "2"]);
  });

  it("are told from pairs of a time and a mark", async () => {
    expect(await eventsIn("[[[0.5,1],[0.75,2]],[[0.25,1],[1.5,2]]]")).toEqual([
      "0 0.5 1",
      "0 0.75 2",
      "1 0.25 1",
      "1 1.5 2",
    ]);
  });
});

describe("a time deep in a record", () => {
  const times = ["2021-03-25T14:05:00.000Z", "2021-03-26T09:00:00.000Z"];
  const commits = times.map((date) => ({ sha: date, commit: { author: { date } }, parents: [{ sha: "a" }] }));

  it.each<[string, unknown]>([
    ["beside a list of other things", commits],
    ["in an envelope", { total: 2, fetched_at: "2024-01-01", items: commits }],
    ["in search hits", { took: 3, hits: { hits: times.map((time) => ({ _source: { "@timestamp": time } })) } }],
    [
      "in a graph's edges",
      { data: { repository: { issues: { edges: times.map((createdAt) => ({ node: { createdAt } })) } } } },
    ],
    [
      "beside a list with times of its own",
      times.map((created, index) => ({
        key: "a",
        fields: { created, files: index ? [{ created: "2020-01-01" }] : [] },
      })),
    ],
  ])("is found %s", async (_, value) => {
    expect(await timesIn(JSON.stringify(value))).toEqual(times);
  });

  it("can be named by its path, through lists too", async () => {
    const content = JSON.stringify(
      times.map((when, index) => ({ a: { b: [{ c: when }] }, at: [index, 7], tags: ["x"] })),
    );
    const options = { time: "$.a.b[0].c", mark: "tags.0", x: "at[0]", y: "at[1]" };
    expect(await eventsIn(content, options)).toEqual([`0 ${times[0]} x 0 7`, `0 ${times[1]} x 1 7`]);
  });

  it("does not hide a sequence's own list of times", async () => {
    const sequences = [[1, 2], [3]].map((events, id) => ({ id, about: { date: "2021-01-01" }, events }));
    expect(await timesIn(JSON.stringify(sequences))).toEqual([1, 2, 3]);
  });
});

it("shows a NUL in a name as its symbol, and says so", async () => {
  const { log, report } = await read('[{"time":1,"mark":"a\\u0000b","x\\u0000y":1},{"time":2,"mark":"ab"}]');
  expect(log.marks.toSorted()).toEqual(["ab", "a␀b"]);
  expect(report.warnings.join()).toContain("NUL");
  expect(JSON.stringify(report)).not.toContain("\\u0000");
});
