import { expect, it } from "vitest";
import { countEvents } from "../event-log";
import { appended, imported } from "../testing/growing";
import * as SAMPLES from "../testing/samples";

it.each(Object.entries(SAMPLES))("a dataset knows its own file of %s again", async (_, content) => {
  for (const options of [{}, { timezone: "Asia/Tokyo", skipBadRows: true }]) {
    const dataset = await imported(content, options);
    expect(await appended(dataset, content)).toMatchObject({ added: 0, skipped: countEvents(dataset.log) });
  }
});

it("a catalogue's revised magnitude replaces the earlier one", async () => {
  const dataset = await imported(SAMPLES.QUAKEML);
  expect(await appended(dataset, SAMPLES.QUAKEML.replace(">2.5<", ">2.7<"))).toMatchObject({ added: 0, revised: 1 });
});

it("a log takes a single further line, which alone could be a table", async () => {
  const dataset = await imported("2021-03-25 14:05:00 INFO up and running\n2021-03-25 14:05:01 WARN slow\n");
  const { added, log } = await appended(dataset, "2021-03-25 14:05:02 ERROR down\n");
  expect([added, log.marks]).toEqual([1, ["INFO", "WARN", "ERROR"]]);
});
