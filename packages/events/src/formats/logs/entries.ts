import { OPENING, STAMP_STYLES, type StampStyle } from "./stamps";

/** The line with which an entry of a log begins, taken apart. */
export interface Entry {
  style: StampStyle;
  /** As `style.dateText` gives it. */
  time: string;
  /** What stands before the stamp, unless that only opens it. */
  before: string;
  after: string;
  level?: string;
}

/** How far into a line its stamp and its level are looked for. */
const REACH = 160;
const LEVELS =
  "TRACE|DEBUG|FINE(?:R|ST)?|INFO|NOTICE|LOG|WARN(?:ING)?|ERR(?:OR)?|SEVERE|CRIT(?:ICAL)?|ALERT|FATAL|PANIC|EMERG";
/** A level in capitals, or in any case where punctuation or its place marks it as one. */
const LEVEL = new RegExp(String.raw`(?<![\w./])(${LEVELS}|INF|WRN|DBG|FTL)(?![\w./])`);
const MARKED_LEVEL = new RegExp(
  String.raw`(?:\[(?:\w{0,30}:)? ?|level="?|^[\s,\]|-]{0,6}|\b\w{1,30}\.(?=\w+:))(${LEVELS}|INFORMATION)(?=[\s\]":|])`,
  "i",
);
const ANDROID_LEVEL = /^ +(?:\d+ +\d+ )?([VDIWEF])[ /]/;
const BY_LETTER: Record<string, string> = { V: "VERBOSE", D: "DEBUG", I: "INFO", W: "WARNING", E: "ERROR", F: "FATAL" };

/** The entry that a line begins in this style, if it holds such a stamp. */
export function entryIn(line: string, style: StampStyle): Entry | undefined {
  const match = style.pattern.exec(line.slice(0, REACH));
  if (!match) return undefined;
  const opening = line.slice(0, match.index);
  const before = OPENING.test(opening) ? "" : opening;
  const after = line.slice(match.index + match[0].length);
  const letter = style.hasNoYear ? (/^([IWEF])\d/.exec(match[0]) ?? ANDROID_LEVEL.exec(after.slice(0, 30))) : null;
  const level = letter ? BY_LETTER[letter[1]] : (levelIn(before) ?? levelIn(after.slice(0, REACH)));
  return { style, time: style.dateText(match), before, after, level };
}

/** An entry whose stamp begins the line, in the log's usual style or any other. */
export function leadingEntry(line: string, usual: StampStyle): Entry | undefined {
  if (line[0] === " " || line[0] === "\t") return undefined;
  for (const style of [usual, ...STAMP_STYLES]) {
    const entry = entryIn(line, style);
    if (entry?.before === "") return entry;
  }
  return undefined;
}

/** Whichever comes first, since a message may mention a level too. */
function levelIn(text: string): string | undefined {
  if (text === "") return undefined;
  const plain = LEVEL.exec(text);
  const marked = MARKED_LEVEL.exec(plain ? text.slice(0, plain.index) : text);
  return (marked ?? plain)?.[1].toUpperCase();
}

/** The machine and the program of a syslog entry, as in " host sshd[24200]: …" or RFC 5424's " host sshd 24200 …". */
export function syslogSource({ after }: Entry, hasVersion: boolean): { host: string; program: string } | undefined {
  const pattern = hasVersion ? /^ (\S+) (\S+) / : /^ ([\w.-]+) +([^\s[:]+)(?: [\d.]+)?(?:\[\d+\])?(?: \(\S+\))?:/;
  const [, host, program] = pattern.exec(after.slice(0, REACH)) ?? [];
  return host === undefined ? undefined : { host, program };
}
