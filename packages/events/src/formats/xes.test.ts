import { gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { eventsIn, read } from "../testing/files";
import { QUAKEML, XES } from "../testing/samples";

describe("XES", () => {
  const events = [
    "A 2021-03-25T14:05:00.000Z open",
    "A 2021-03-26T09:00:00.000Z close",
    "B 2021-03-27T00:00:00.000Z open",
  ];

  it("has a sequence for each trace, gzipped or not, and columns for its other attributes", async () => {
    expect(await eventsIn(XES)).toEqual(events);
    expect(await eventsIn(gzipSync(XES))).toEqual(events);
    expect(await eventsIn(XES, { where: ["case:priority=2"], mark: "org:resource" })).toEqual([
      "A 2021-03-25T14:05:00.000Z Ann",
      "A 2021-03-26T09:00:00.000Z (missing)",
    ]);
  });

  it("keeps traces apart that share a name or have none", async () => {
    for (const content of [XES.replace('"B"', '"A"'), XES.replace(/<string key="concept:name" value="[AB]"\/>/g, "")]) {
      expect((await read(content)).log.sequences).toHaveLength(2);
    }
  });

  it("does not date an event by the log's placeholder", async () => {
    await expect(read(XES.replace(/<date [^>]*03-27[^>]*>/, ""))).rejects.toThrow(/"time:timestamp" is empty/);
  });

  it("takes ids, and says when activities have several steps", async () => {
    let count = 0;
    const step = (): string =>
      `<id key="identity:id" value="e${++count}"/><string key="lifecycle:transition" value="${count > 1 ? "complete" : "start"}"/></event>`;
    const content = XES.replaceAll("</event>", step);
    const { log, report } = await read(content);
    expect(log.sequences[0].ids).toEqual(["e1", "e2"]);
    expect(report.warnings.join()).toContain('--where "lifecycle:transition=complete"');
    expect(await eventsIn(content, { where: ["lifecycle:transition=complete"] })).toEqual(events.slice(1));
  });

  it("is read in the code page that it names", async () => {
    const content = iconv.encode(XES.replace("UTF-8", "ISO-8859-2").replace('"close"', '"Łódź"'), "iso-8859-2");
    expect((await read(content)).log.marks).toContain("Łódź");
  });
});

describe("XML", () => {
  const declaring = (declarations: string, value: string): string =>
    XES.replace("<log ", `<!DOCTYPE log ${declarations}><log `).replace('"close"', `"${value}"`);

  it.each([
    ["an internal entity", '[<!ENTITY a "ha"><!ENTITY b "&a;&a;&a;">]'],
    ["an external entity", `[<!ENTITY b SYSTEM "${import.meta.url}">]`],
  ])("never resolves %s", async (_, declarations) => {
    await expect(read(declaring(declarations, "&b;"))).rejects.toThrow(/entities are never resolved/);
  });

  it("passes over a document type, and reads the characters that XML itself defines", async () => {
    expect((await read(declaring('SYSTEM "absent.dtd"', "&lt;&#233;&#x1F600;"))).log.marks).toContain("<é😀");
  });

  it("has limits on depth and on the length of a text", async () => {
    await expect(read(`<log>${"<a>".repeat(100)}`)).rejects.toThrow(/deeper than the limit of 64/);
    await expect(read(QUAKEML.replace("Bay", "x".repeat(5e6)))).rejects.toThrow(/longer than the limit/);
  });

  it("of other kinds is refused by name", async () => {
    await expect(read('<?xml version="1.0"?><rss/>')).rejects.toThrow(/other than QuakeML and XES/);
  });
});
