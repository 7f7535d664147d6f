import { Random } from "@aftershock/base";
import { expect, it } from "vitest";
import { parseNumber } from "../table/numbers";
import { parseDate } from "./date-text";

it("reads ISO timestamps as the language does", () => {
  const random = new Random(1);
  for (let run = 0; run < 2000; run++) {
    const instant = Math.round(-6e13 + 3e14 * random.uniform());
    expect(parseDate(new Date(instant).toISOString())).toEqual({ wall: instant, zone: "Z" });
  }
  expect(parseDate("1970-01-01 00:00:01.2345678+0530")).toEqual({ wall: 1234.568, zone: "+0530" });
  for (const text of ["2023-02-29T00:00:00", "2023-01-01T24:00:00.5", "2023-01-01T00:60:00", "20x3-01-01T00:00:00"]) {
    expect(parseDate(text)).toBeUndefined();
  }
});

it("reads decimals to the same float as the language does", () => {
  const random = new Random(2);
  for (let run = 0; run < 5000; run++) {
    const text = ((random.uniform() - 0.5) * 10 ** random.integer(12)).toFixed(random.integer(12));
    expect(parseNumber(text, "point")).toBe(Number(text));
  }
  for (const text of ["", "-", ".", "1.2.3", "1-2"]) expect(parseNumber(text, "point")).toBeNaN();
});
