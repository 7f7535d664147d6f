import { expect, it } from "vitest";
import { differences, expectationOf } from "./expectation";

const released = { events: 3, score: 1.5, parent: null, marks: [{ mark: "a", share: 0.5 }], warnings: ["Few events."] };
const expectation = expectationOf(released, new Set(["events", "mark"]));

it("allows new fields, new items and other values of the same type", () => {
  const marks = [
    { mark: "b", share: 0.1 },
    { mark: "a", share: 0.9, count: 9 },
  ];
  expect(differences(expectation, { ...released, score: 2, parent: 4, marks, warnings: [], zone: "UTC" })).toEqual([]);
});

it.each([
  [{ events: 4 }, "$.events was 3, and is 4"],
  [{ score: null }, '$.score was "<number>", and is null'],
  [{ parent: undefined }, "$.parent is missing"],
  [{ marks: [{ mark: "a" }] }, "$.marks[].share is missing"],
  [{ marks: [] }, '$.marks was [{"mark":"a","share":"<number>"}], and is []'],
])("finds the change %j", (change, difference) => {
  expect(differences(expectation, { ...released, ...change })).toEqual([difference]);
});
