import { counted, InputError, quoted } from "@aftershock/base";
import { DATE_ORDERS, type DateOrder } from "../../read-options";
import type { Row, Table } from "../../table/table";
import { parseDate } from "../../time/date-text";
import { lineTable, type TextFile } from "../lines";
import { type Entry, syslogSource } from "./entries";
import { commitHash, type LogShape, mostly, recogniseLog, sourceBefore } from "./recognise";
import { SHORT_DATE_STAMP, SYSLOG_STAMP } from "./stamps";
import { findYears } from "./years";

/** Messages are the marks of a log that has neither levels nor programs, if there are at most this many. */
const FEW_MESSAGES = 20;

/** A log in which each entry begins a line with its time. Lines with no time go on with the entry above them. */
export async function openLog(file: TextFile): Promise<Table | undefined> {
  const shape = recogniseLog(file);
  if (!shape) return undefined;
  const { style, entries, entryOf } = shape;
  const hasVersion = file.head.some((line) => /^<\d{1,3}>\d /.test(line));
  const sourceOf = (entry: Entry): ReturnType<typeof syslogSource> => syslogSource(entry, hasVersion);
  const isSyslog = mostly(
    entries,
    (entry) => sourceOf(entry) && (style === SYSLOG_STAMP || hasVersion || !isLevel(entry)),
  );
  const fields: Record<string, (entry: Entry) => string | undefined> = {
    ...(mostly(entries, commitHash) && { commit: commitHash }),
    ...(mostly(entries, (entry) => sourceBefore(entry) && !commitHash(entry) && !levelLeads(entry)) && {
      source: sourceBefore,
    }),
    ...(isSyslog && { host: (entry) => sourceOf(entry)?.host, program: (entry) => sourceOf(entry)?.program }),
    level: ({ level }) => level,
    message: messageOf,
  };
  const hasLevels = 2 * entries.filter(({ level }) => level).length > entries.length;
  const messages = new Set(entries.map(messageOf)).size;
  const hasFewMessages = messages > 1 && messages <= FEW_MESSAGES && 2 * messages <= entries.length && !fields.commit;
  const defaults = {
    time: "time",
    mark: isSyslog ? "program" : hasLevels ? "level" : hasFewMessages ? "message" : "none",
    eventId: fields.commit ? "commit" : "none",
    ...(style === SHORT_DATE_STAMP && !file.options.dateOrder && { dateOrder: findOrder(file, shape) }),
  };
  const yearless = (line: string): string | undefined => {
    const entry = entryOf(line);
    return entry?.style.hasNoYear ? entry.time : undefined;
  };
  const beginYears = file.head.some(yearless) ? await findYears(file, yearless) : undefined;
  // A few further lines of this log might pass for a table, so the choice is kept for appends.
  file.findings.settings.inputFormat = "log";
  const readers = Object.values(fields);
  const header = ["time", ...Object.keys(fields)];
  return lineTable(file, { format: isSyslog ? "Syslog" : "Log", header, defaults }, (emit) => {
    const withYear = beginYears?.() ?? ((stamp: string): string => stamp);
    const others = { count: 0, first: 0 };
    return {
      line(line, number) {
        const entry = entryOf(line);
        if (entry) {
          const row: Row = [entry.style.hasNoYear ? withYear(entry.time) : entry.time];
          for (const read of readers) row.push(read(entry));
          emit(row, number);
        } else if (!line.startsWith("#") && others.count++ === 0) others.first = number;
      },
      end() {
        if (others.count === 0) return;
        file.findings.warn(
          `Passed over ${counted(others.count, "line")} with no time, as in the rest of a long entry. The first is line ${others.first}.`,
          "entries",
        );
      },
    };
  });
}

/** Whether what looks like a machine and a program, as in " INFO main: …", begins with a level instead. */
function isLevel({ after, level }: Entry): boolean {
  return level !== undefined && after.slice(0, 60).split(":")[0].toUpperCase().includes(level);
}

function levelLeads({ before, level }: Entry): boolean {
  return level !== undefined && before.toUpperCase().includes(level);
}

function messageOf({ after }: Entry): string {
  return after.replace(/^[\]",:]?\s*(?:- )?/, "").trimEnd();
}

/** Spark writes 17/06/09 with the year first. A log's entries lie close together, so the shortest span tells. */
function findOrder({ text }: TextFile, { entries }: LogShape): DateOrder {
  const readings = DATE_ORDERS.map((order) => {
    const times = entries.map(({ time }) => parseDate(time, order)?.wall ?? Number.NaN);
    return { order, first: times[0], span: Math.max(...times) - Math.min(...times) };
  }).filter(({ span }) => span >= 0);
  const shortest = readings.filter(({ span }) => readings.every((other) => span <= other.span));
  if (shortest.every(({ first }) => first === shortest[0].first)) return shortest[0]?.order ?? "year-first";
  const choices = shortest.map(
    ({ order, first }) => `${new Date(first).toISOString().slice(0, 10)} (--date-order ${order})`,
  );
  throw new InputError(
    `${text.name}: ${quoted(entries[0].time)} could be ${choices.join(" or ")}. Pass the one that is right.`,
  );
}
