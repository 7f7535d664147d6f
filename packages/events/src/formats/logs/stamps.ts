import { ZONE_ABBREVIATIONS } from "../../time/zones";

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const MONTH = `(?:${MONTHS.join("|")})`;
const WEEKDAY = "(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun),? ";
const CLOCK = String.raw`\d\d?:\d\d:\d\d(?:[.,]\d{1,9}|:\d{3}\b)?`;
const MERIDIEM = "(?: ?[AP]M)?";
const ZONE = String.raw`(?:Z\b| ?[+-]\d\d:?\d\d\b|[+-]\d\d\b| [+-]\d\d(?= \[)| (?:${ZONE_ABBREVIATIONS.join("|")})\b)?`;

/** One way in which logs write the time of an entry. */
export interface StampStyle {
  /** Finds the first such stamp in a line. */
  pattern: RegExp;
  /** The stamp as the reader of dates takes it. Where there is no year, that is "03-09T14:05:09". */
  dateText(match: RegExpExecArray): string;
  hasNoYear?: boolean;
  /** Whether a column of a table could look the same, so that the stamp alone does not make a file a log. */
  isCommon?: boolean;
}

/** What can stand before a stamp that begins its line: a bracket, or syslog's priority and version. */
export const OPENING = /^(?:<\d{1,3}>(?:\d )?)?\[?$/;

function style(source: string, dateText: StampStyle["dateText"], traits: Partial<StampStyle> = {}): StampStyle {
  return { pattern: new RegExp(String.raw`(?<![\w/.:-])${source}(?![\d/])`), dateText, ...traits };
}

function asWritten([text]: RegExpExecArray): string {
  return text.replace(/(?<=:\d\d),/, ".").replace(/ +/g, " ");
}

function monthAndDay(month: string, day: string): string {
  return `${String(MONTHS.indexOf(month) + 1).padStart(2, "0")}-${day.padStart(2, "0")}`;
}

function plainClock(clock: string): string {
  return clock.replace(/^\d:/, "0$&").replace(",", ".");
}

/** Apache's "13/Mar/2023:16:52:30 +0000". Django and Flask put a space for the first colon. */
export const COMMON_LOG_STAMP = style(
  String.raw`(\d\d)/(${MONTH})/(\d{4})[: ](${CLOCK})(?: ([+-]\d{4}))?`,
  ([, day, month, year, clock, zone = ""]) => `${year}-${monthAndDay(month, day)}T${plainClock(clock)}${zone}`,
);

/** Three numbers of two digits, whose order the log does not show. */
export const SHORT_DATE_STAMP = style(String.raw`\d\d([-/.])\d\d\1\d\d,? ${CLOCK}${MERIDIEM}${ZONE}`, asWritten, {
  isCommon: true,
});

export const SYSLOG_STAMP = style(
  String.raw`(${MONTH}) {1,2}(\d\d?) (${CLOCK})(?! (?:[A-Z]{3,4} )?(?:19|20)\d\d\b)`,
  ([, month, day, clock]) => `${monthAndDay(month, day)}T${plainClock(clock)}`,
  { hasNoYear: true },
);

export const STAMP_STYLES: StampStyle[] = [
  style(String.raw`\d{4}([-/.])\d\d\1\d\d[T _]${CLOCK}${MERIDIEM}${ZONE}`, asWritten, { isCommon: true }),
  COMMON_LOG_STAMP,
  // C's ctime, as Apache's error log, `date` and git write it.
  style(
    String.raw`(?:${WEEKDAY})?(${MONTH}) {1,2}(\d\d?) (${CLOCK})( [A-Z]{3,4})? ((?:19|20)\d\d)( [+-]\d{4})?`,
    ([, month, day, clock, zone = "", year, offset]) =>
      `${year}-${monthAndDay(month, day)}T${plainClock(clock)}${offset?.trim() ?? zone}`,
    { isCommon: true },
  ),
  SYSLOG_STAMP,
  style(String.raw`(?:${WEEKDAY})?\d\d?[- ]${MONTH}[- ]\d{4} ${CLOCK}${ZONE}`, asWritten, { isCommon: true }),
  style(String.raw`${MONTH} {1,2}\d\d?,? \d{4},? ${CLOCK}${MERIDIEM}${ZONE}`, asWritten, { isCommon: true }),
  style(String.raw`\d\d?([-/.])\d\d?\1\d{4},? ${CLOCK}${MERIDIEM}${ZONE}`, asWritten, { isCommon: true }),
  SHORT_DATE_STAMP,
  // Hadoop's "081109 203615", which is followed by a thread and a level.
  style(
    String.raw`(\d\d)(\d\d)(\d\d) (\d\d)(\d\d)(\d\d)(?= \d+ [A-Z]{4,5} )`,
    ([, year, month, day, ...clock]) => `20${year}-${month}-${day}T${clock.join(":")}`,
  ),
  // Android's "03-17 16:13:38.811", and Google's "I0317 16:13:38.811000".
  style(
    String.raw`(?:(\d\d)-(\d\d)|[IWEF](\d\d)(\d\d)) (\d\d:\d\d:\d\d\.\d{3,6})`,
    (match) => `${match[1] ?? match[3]}-${match[2] ?? match[4]}T${match[5]}`,
    { hasNoYear: true },
  ),
  // Db2's and Blue Gene's "2005-06-03-15.42.50.675872".
  style(
    String.raw`(\d{4}-\d\d-\d\d)-(\d\d)\.(\d\d)\.(\d\d\.\d{6})`,
    ([, day, ...clock]) => `${day}T${clock.join(":")}`,
    { isCommon: true },
  ),
  // Unix seconds, in brackets as Nagios writes them, or before a level.
  {
    pattern: /(?<=^\[)1\d{9}(?:\.\d{1,6})?(?=\] )|^1\d{9}(?:\.\d{1,6})?(?= +\[?(?:DEBUG|INFO|WARN|ERROR|FATAL))/,
    dateText: ([seconds]) => seconds,
    isCommon: true,
  },
  // The kernel's seconds since it started.
  { pattern: /(?<=^\[) {0,8}\d{1,10}\.\d{6}(?=\] )/, dateText: ([seconds]) => seconds.trim() },
];
