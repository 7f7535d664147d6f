import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { eventsIn, read, timesIn } from "../testing/files";
import { RowSplitter } from "./delimited-rows";

const CLEAN = "time,mark\n0.5,café\n1.25,None\n1234.5,NA\n";
const EVENTS = ["0 0.5 café", "0 1.25 None", "0 1234.5 NA"];
const BODY = CLEAN.slice(10);

describe("an ordinary file gives the same events as a clean one", () => {
  it.each<[string, string | Uint8Array]>([
    ["clean", CLEAN],
    ["byte-order mark", `\ufeff${CLEAN}`],
    ["UTF-16", iconv.encode(CLEAN, "utf-16le", { addBOM: true })],
    ["UTF-16, big-endian and unmarked", iconv.encode(CLEAN, "utf-16be")],
    ["UTF-32", iconv.encode(CLEAN, "utf-32le", { addBOM: true })],
    ["Windows-1252", iconv.encode(CLEAN, "windows-1252")],
    ["decomposed accents", CLEAN.normalize("NFD")],
    ["gzip", gzipSync(CLEAN)],
    ["zip", zipSync({ "data/events.csv": Buffer.from(CLEAN), "README.txt": Buffer.from("Read me") })],
    ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["CR", CLEAN.replaceAll("\n", "\r")],
    ["no last line end", CLEAN.trim()],
    ["tabs", CLEAN.replaceAll(",", "\t")],
    ["pipes", CLEAN.replaceAll(",", "|")],
    ["spaces", CLEAN.replaceAll(",", "   ")],
    ["padding", CLEAN.replaceAll(",", " , ")],
    ["semicolons and decimal commas", "Time;Mark\n0,5;café\n1,25;None\n1.234,5;NA\n"],
    ["quoted decimal commas", 'time,mark\n"0,5",café\n"1,25",None\n"1 234,5",NA\n'],
    ["thousands", 'time,mark\n0.5,café\n1.25,None\n"1,234.5",NA\n'],
    ["Excel's sep line", `sep=;\n${CLEAN.replaceAll(",", ";")}`],
    ["every cell quoted", CLEAN.replace(/[^,\n]+/g, '"$&"')],
    ["trailing delimiters", CLEAN.replaceAll("\n", ",,\n")],
    ["trailing delimiters in the rows alone", `time,mark\n${BODY.replaceAll("\n", ",\n")}`],
    ["a title", `Events, by time of arrival\n\n${CLEAN}`],
    ["a padded title", `Event times,\n,\n${CLEAN}`],
    ["a title with a stray quote", `"Big events\n${CLEAN}`],
    ["settings above the header", `Exported,2024-01-31\nRate,30000\nStart time,12:00\n\n${CLEAN}`],
    ["comments", `# made by hand, "quickly\n# time: seconds\n${CLEAN.replace("1.25", "#7,old\n// note\n1.25")}# end\n`],
    ["a thousand comments", `${"# setting 1\n".repeat(1000)}${CLEAN}`],
    ["a commented header", `# time,mark\n${BODY}`],
    ["a NumPy header", `# ${CLEAN.replaceAll(",", " ")}`],
    ["blank rows", `\n\n${CLEAN.replaceAll("\n", "\n\n,\n")}`],
    ["a row of units", `time,mark\n[s],-\n${BODY}`],
    ["a repeated header", CLEAN.replace("1.25", "time,mark\n1.25")],
    ["a footer", `${CLEAN}\nTotal,3\nSource: our own records\n`],
    ["no header", BODY],
    ["other names", ` Event Time (s) ,EVENT_TYPE\n${BODY}`],
    ["another order", "mark,time\nNA,1234.5\ncafé,0.5\nNone,1.25\n"],
    ["a pandas index", ",time,mark\n0,0.5,café\n1,1.25,None\n2,1234.5,NA\n"],
    ["R's row names", '"time" "mark"\n"1" 0.5 "café"\n"2" 1.25 "None"\n"3" 1234.5 "NA"\n'],
    ["a Markdown table", "| time | mark |\n|---|---|\n| 0.5 | café |\n| 1.25 | None |\n| 1234.5 | NA |\n"],
    ["psql's output", "  time  | mark\n--------+------\n    0.5 | café\n   1.25 | None\n 1234.5 | NA\n(3 rows)\n"],
    ["notes over several lines", 'time,note,mark\n0.5,"a,\n""b""",café\n1.25,5" nail,None\n1234.5,"Big" Jim,NA\n'],
  ])("%s", async (_, content) => {
    expect(await eventsIn(content)).toEqual(EVENTS);
  });

  it.each([
    ["windows-1251", "Поломка насоса"],
    ["shift_jis", "地震の記録"],
    ["gbk", "地震余震"],
    ["euc-kr", "지진 기록"],
  ])("finds %s, and says so", async (encoding, mark) => {
    const { log, report } = await read(iconv.encode(`time,mark\n1,${mark}\n2,${mark}\n`, encoding));
    expect(log.marks).toEqual([mark]);
    expect(report.warnings.join()).toContain("--encoding");
  });

  it("takes a named encoding, and notices one that shows only late in the file", async () => {
    expect((await read(iconv.encode("time,mark\n1,Łódź\n", "cp1250"), { encoding: "cp1250" })).log.marks).toEqual([
      "Łódź",
    ]);
    const late = iconv.encode(`time,mark\n${"1,a\n".repeat(40_000)}2,é\n`, "windows-1252");
    expect((await read(late)).log.marks).toEqual(["a", "é"]);
  });

  it("keeps characters and line ends that straddle two chunks", async () => {
    const { log } = await read(`time,mark\r\n${"1,地震😀\r\n".repeat(30_000)}`.replace("1,", "11,"));
    expect([log.marks, log.sequences[0].times.length]).toEqual([["地震😀"], 30_000]);
  });
});

it("does not take kilometres for degrees because degrees stand beside them, as they do in an export", async () => {
  const kindOf = async (row: string): Promise<unknown> =>
    (await read(`time,x,y,longitude,latitude\n${row}\n`)).log.space?.kind;
  expect([await kindOf("1,210.6,-113.3,-118.2,36"), await kindOf("1,-118.2,36,-118.2,36")]).toEqual([
    "euclidean",
    "geographic",
  ]);
});

describe("a bare list of times", () => {
  it.each([
    "0.5\n1.25\n30\n",
    "# neuron: 3\n# rate (Hz): 100\n0.5\n1.25\n30\n\n\n",
    "Spikes of neuron 3\nspikes\n0.5\n1.25\n30",
    "5.000000e-01\n1.250000e+00\n3.000000e+01\n",
    "0,5\n1,25\n30\n",
    "time\n0,5\n1,25\n30,0\n",
    "0.5, 1.25, 30\n",
    "0.5 1.25 30",
  ])("%j", async (content) => {
    expect(await timesIn(content)).toEqual([0.5, 1.25, 30]);
  });

  it("is not split at the spaces and commas in its dates", async () => {
    const times = ["2020-01-05T15:00:00.000Z", "2020-02-17T09:30:00.000Z"];
    expect(await timesIn("Jan 5, 2020 3:00 PM\nFeb 17, 2020 9:30 AM\n")).toEqual(times);
    expect(await timesIn("Event time\n2020-01-05 15:00\n2020-02-17 09:30\n")).toEqual(times);
    expect(await timesIn("time mark\n2020-01-05 15:00 a\n2020-02-17 09:30 b\n")).toEqual(times);
  });

  it("is refused where a comma could be a decimal sign or a delimiter", async () => {
    await expect(read("1,5\n2,25\n")).rejects.toThrow(/--decimal comma or --delimiter/);
    expect(await timesIn("1,5\n2,25\n", { decimal: "comma" })).toEqual([1.5, 2.25]);
    await expect(read("time;mark\n1,234;a\n2,345;b\n")).rejects.toThrow(/--decimal comma.*--decimal point/);
    expect(await timesIn("time;mark\n1,234;a\n", { decimal: "point" })).toEqual([1234]);
  });
});

describe("bad rows", () => {
  const content = 'time,note,mark\n1,"two\nlines",a\n\noops,,b\n3,,c\n4,"open,d\n5,"x",e\n6,too,many,cells\n7\n8,,f\n';

  it("are named by line and column", async () => {
    await expect(read(content)).rejects.toThrow(
      'events.csv, line 5: "oops" in column "time" is not a number. Fix the line, or pass --skip-bad-rows.',
    );
  });

  it("are counted when skipped, and take no good row with them", async () => {
    const { log, report } = await read(content, { skipBadRows: true });
    expect(log.marks).toEqual(["a", "c", "e", "f"]);
    expect(report.rows).toMatchObject({ read: 8, bad: 4 });
    expect(report.warnings[0]).toMatch(/Skipped 4 bad rows.*line 5/);
  });

  it.each([
    ["time,mark\nnot a time,a\n2,b\n3,c\n", /line 2/],
    ["time,mark\n1,a\n2,b\nnot a time,c\n", /line 4/],
    ["time,mark\n1,a\nsome stray words\n2,b\n", /line 3/],
    ["time\n1\n2\nnot a time\n", /line 4/],
    ["1.5\n2.5\noops\n3.5\n", /line 3/],
    ["time,mark\n1,a\n,b\n", /line 3: column "time" is empty/],
    ["time,mark\n1,a\n#N/A,b\n", /line 3/],
    ["time,mark\n1,a\n1e999,b\n", /line 3/],
    ["time,mark\n1,a\n0x10,b\n", /line 3/],
    ["time,mark\n", /no events/],
    ["", /is empty/],
    ["name,colour\nAda,red\n", /no column that looks like a time.*--time/],
  ])("are not mistaken for titles or footers: %j", async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });
});

it("splits the same rows wherever the text is cut", () => {
  const text = 'a,"b ""c""\nd",e\n"f\\"g",h\n\ni, "j" ,k\n';
  for (let cut = 0; cut < text.length; cut++) {
    const splitter = new RowSplitter("text", ",");
    const batches = [splitter.push(text.slice(0, cut), false), splitter.push(text.slice(cut), true)];
    expect(batches.flatMap(({ rows }) => rows)).toEqual([
      ["a", 'b "c"\nd', "e"],
      ['f"g', "h"],
      ["i", "j", "k"],
    ]);
    expect(batches.flatMap(({ lines }) => lines)).toEqual([1, 3, 5]);
  }
});
