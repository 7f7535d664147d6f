import { describe, expect, it } from "vitest";
import { eventsIn, read, timesIn } from "../../testing/files";
import { ACCESS_LOG, GIT_LOG, JAVA_LOG, SYSLOG } from "../../testing/samples";

const MESSAGES = ["started", "cache miss for key a, retrying", "worker 3 finished", 'said "no" to b, c, d'];

/** Four entries, at 14:05:01 to 14:05:04 on 25 March 2021, from a pattern with # for the second and @ for the message. */
function logOf(pattern: string): string {
  return MESSAGES.map((message, index) => `${pattern.replace("#", `0${index + 1}`).replace("@", message)}\n`).join("");
}

it.each([
  ["2021-03-25 14:05:#,250 - app - INFO - @", ".250", "INFO"],
  ["2021-03-25 14:05:#,250 @", ".250", "event"],
  ["2021-03-25T15:05:#.250+01:00 WARN @", ".250", "WARN"],
  ["2021-03-25T14:05:#Z @", "", "event"],
  ["2021-03-25 14:05:#: @", "", "event"],
  ["2021-03-25 14:05:#, Info      CBS    @", "", "INFO"],
  ["2021-03-25 15:05:#.250 CET [17] LOG:  @", ".250", "LOG"],
  ["2021-03-25 14:05:#.250 +00:00 [INF] @", ".250", "INF"],
  ["2021/03/25 14:05:# [error] 7#7: @", "", "ERROR"],
  ["[2021-03-25 14:05:#] production.ERROR: @", "", "ERROR"],
  ["[2021-03-25T14:05:#,250][INFO ][o.e.Node] @", ".250", "INFO"],
  ["\x1b[32m2021-03-25 14:05:#\x1b[0m \x1b[1mINFO\x1b[0m @", "", "INFO"],
  ["INFO  [main] 2021-03-25 14:05:#,250 Server.java:12 - @", ".250", "INFO"],
  ["I, [2021-03-25T14:05:#.250000 #12]  INFO -- : @", ".250", "INFO"],
  ['time="2021-03-25T14:05:#Z" level=info msg=@', "", "INFO"],
  ["[Thu Mar 25 14:05:#.250000 2021] [core:error] [pid 7] @", ".250", "ERROR"],
  ["Thu Mar 25 14:05:# UTC 2021 @", "", "event"],
  ["25-Mar-2021 14:05:#.250 SEVERE [main] @", ".250", "SEVERE"],
  ["25 Mar 2021 14:05:#,250 DEBUG @", ".250", "DEBUG"],
  ["1:M 25 Mar 2021 14:05:#.250 * @", ".250", "event"],
  ["Mar 25, 2021 2:05:# PM org.example.Main run\nINFO: @", "", "event"],
  ["25/03/2021 14:05:# INFO @", "", "INFO"],
  ["210325 1405# 148 INFO dfs.DataNode: @", "", "INFO"],
  ["Mar 25 14:05:# gate sshd(pam_unix)[12]: @", "", "sshd(pam_unix)"],
  ["<34>Mar 25 14:05:# gate su: @", "", "su"],
  ["<34>1 2021-03-25T14:05:#.250Z gate su - ID47 - @", ".250", "su"],
  ["2021-03-25T14:05:#.250000+00:00 gate systemd[1]: @", ".250", "systemd"],
  ["03-25 14:05:#.250  1702  2395 D Window: @", ".250", "DEBUG"],
  ["W0325 14:05:#.250000       1 main.go:12] @", ".250", "WARNING"],
  ["a1b2c3d Thu Mar 25 15:05:# 2021 +0100 @", "", "event"],
  ["Thu Mar 25 15:05:# 2021 +0100", "", "event"],
  ["Thu, 25 Mar 2021 15:05:# +0100 @", "", "event"],
  ["web_1  | 2021-03-25T14:05:#Z [app] @", "", "event"],
  ["gate 2021-03-25 14:05:# @", "", "event"],
  ["- 1616681100 2021.03.25 R02-M1 2021-03-25-14.05.#.250000 R02-M1 RAS KERNEL INFO @", ".250", "INFO"],
  ["[16166811#] SERVICE: @", "", "event"],
  ['192.0.2.1 - - [25/Mar/2021 14:05:#] "GET / HTTP/1.1" 200 -', "", "200"],
  ['example.org:443 192.0.2.1 - - [25/Mar/2021:14:05:# +0000] "GET /@ HTTP/2" 404 7 "-" "-" 0.003', "", "404"],
])("reads lines such as %j", async (pattern, fraction, mark) => {
  expect(await eventsIn(logOf(pattern), { year: 2021 })).toEqual(
    [1, 2, 3, 4].map((second) => `0 2021-03-25T14:05:0${second}${fraction || ".000"}Z ${mark}`),
  );
});

it("takes a stack trace as part of its entry, and says so", async () => {
  expect(await eventsIn(JAVA_LOG)).toEqual([
    "0 2021-03-25T14:05:00.250Z INFO",
    "0 2021-03-25T14:05:01.000Z ERROR",
    "0 2021-03-25T14:05:02.500Z INFO",
  ]);
  expect((await read(JAVA_LOG)).report.warnings.join()).toMatch(/2 lines with no time.*line 3/);
  expect(await timesIn(JAVA_LOG, { where: ["message~link"] })).toHaveLength(1);
  expect(await timesIn(`\tat the.end.of(An.java:1)\n${JAVA_LOG}`)).toHaveLength(3);
});

it("reads on past the NUL bytes that a crash leaves, and no-break spaces", async () => {
  const content = SYSLOG.replace("\nJan  2", `${"\0".repeat(20)}Jan\u00a0\u00a02`);
  expect(await timesIn(content, { year: 2020 })).toEqual(await timesIn(SYSLOG, { year: 2020 }));
  expect((await read(content)).report.warnings.join()).toContain("NUL");
});

it("names an entry whose date is impossible", async () => {
  await expect(read(JAVA_LOG.replace("03-25 14:05:02", "02-30 14:05:02"))).rejects.toThrow(/line 5: .* is not a date/);
});

describe("a log with no years", () => {
  const days = async (content: string, options = {}): Promise<string[]> =>
    (await timesIn(content, options)).map((time) => String(time).slice(0, 10));
  const turning = ["2020-12-31", "2020-12-31", "2021-01-01", "2021-01-02"];

  it("runs into the new year, in either order", async () => {
    expect(await days(SYSLOG, { year: 2020 })).toEqual(turning);
    const newestFirst = ["Jan  2 08:00:00", "Jan  1 00:00:01", "Dec 31 23:59:59", "Dec 31 23:59:58"];
    expect(await days(newestFirst.map((stamp) => `${stamp} gate a: b\n`).join(""), { year: 2020 })).toEqual(turning);
  });

  it("is as recent as it can be, and says what was assumed", async () => {
    expect(await days(SYSLOG, { end: "2021-06-01" })).toEqual(turning);
    const [last] = (await timesIn(SYSLOG)).slice(-1);
    expect(Math.abs(Date.now() - Date.parse(String(last)))).toBeLessThan(367 * 86_400_000);
    expect((await read(SYSLOG)).report.warnings.join()).toMatch(/no year, so it was assumed to run from \d+ into/);
  });

  it("is put in a leap year if it has to be", async () => {
    const content = "Feb 28 10:00:00 gate a: b\nFeb 29 10:00:00 gate a: b\n";
    expect(await days(content, { end: "2023-06-01" })).toEqual(["2020-02-28", "2020-02-29"]);
  });
});

it("finds the order of 21/03/25 from the days around it, and otherwise asks", async () => {
  const spark = logOf("21/03/25 14:05:# INFO @");
  await expect(read(spark)).rejects.toThrow(/2025-03-21 \(--date-order day-first\) or 2021-03-25/);
  expect((await timesIn(spark + spark.replaceAll("/25", "/26")))[0]).toBe("2021-03-25T14:05:01.000Z");
});

it("reads the kernel's seconds since it started", async () => {
  expect(await timesIn("[    0.500000] Linux version 6\n[   12.250000] usb 1-1: new device\n")).toEqual([0.5, 12.25]);
});

it("reads requests with their status, and names a line that is none", async () => {
  expect(await eventsIn(ACCESS_LOG, { sequence: "client" })).toEqual([
    "192.0.2.7 2021-03-25T14:05:00.000Z 200",
    "2001:db8::1 2021-03-26T01:53:48.000Z 408",
  ]);
  await expect(read(`${ACCESS_LOG.repeat(3)}192.0.2.7 - - [25/Mar`)).rejects.toThrow(
    /line 7: the line is not a request/,
  );
});

it("follows the fields of an extended log as they change", async () => {
  const content =
    "#Version: 1.0\n#Fields: date time sc-status\n2021-03-25 14:05:00 200\n#Fields: date time c-ip sc-status\n2021-03-25 14:06:00 ::1 404\n";
  expect(await eventsIn(content, { timezone: "Europe/Rome" })).toEqual([
    "0 2021-03-25T14:05:00.000Z 200",
    "0 2021-03-25T14:06:00.000Z 404",
  ]);
});

it.each([
  ["as it is", GIT_LOG],
  ["with a graph", GIT_LOG.replace(/^(?!commit)/gm, "| ").replace(/^commit/gm, "* commit")],
  [
    "in full",
    GIT_LOG.replace(/^Date:(.*)/gm, "AuthorDate:$1\nCommit:     C <c@d>\nCommitDate: Sat May 1 00:00:00 2021 +0000"),
  ],
  [
    "with other dates",
    GIT_LOG.replace("Fri Mar 26 00:05:36 2021", "2021-03-26 00:05:36").replace("Thu Mar 4 15:05:00 2021", "1614866700"),
  ],
])("reads git's log %s", async (_, content) => {
  expect(await eventsIn(content, { mark: "author" })).toEqual([
    "0 2021-03-04T14:05:00.000Z Bo",
    "0 2021-03-26T07:05:36.000Z Ann Lee",
  ]);
  expect((await read(content)).log.sequences[0].ids).toEqual(["b2".repeat(20), "a1".repeat(20)]);
});

it.each([
  "2021-03-25 14:05:#,buy",
  "2021-03-25 14:05:#,250,buy",
  "2021-03-25 14:05:#, buy now, 3",
  "2021-03-25 14:05:# buy",
  "2021-03-25 14:05:#\t@",
  "2021-03-25 14:05:# | INFO | @",
  "2021-03-25 14:05:#  @  3",
  "2021-03-25 14:05:# UTC",
  "ERROR,2021-03-25 14:05:#,a b",
])("leaves a table of lines such as %j to be read as one", async (pattern) => {
  const { report } = await read(`${logOf(pattern).repeat(3)}`);
  expect(report.format).not.toBe("Log");
});

it("leaves lines of nothing but times to be read as sequences", async () => {
  const at = (...hours: number[]): string => hours.map((hour) => `2021-03-25T${hour}:00:00Z`).join(" ");
  const { log } = await read([at(10, 11, 12, 15, 20), at(11, 13, 14), at(10, 12, 16, 17)].join("\n"));
  expect(log.sequences.map(({ times }) => times.length)).toEqual([5, 3, 4]);
});

it("can be told that a table is a log, or a log a table", async () => {
  expect((await read(logOf("2021-03-25 14:05:# INFO up"), { inputFormat: "log" })).log.marks).toEqual(["INFO"]);
  expect((await read(logOf("2021-03-25 14:05:#,250 up"), { delimiter: "," })).report.format).toBe("CSV");
});
