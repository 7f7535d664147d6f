import { counted, InputError, listNames, quoted } from "@aftershock/base";
import { LIMITS } from "../limits";
import type { ReadOptions } from "../read-options";
import { checkWidth } from "../table/layout";
import { BATCH_ROWS, type Findings, type RowBatch, type Table } from "../table/table";
import type { Text } from "./text-encoding";
import { parseXml } from "./xml";

const NAME = "concept:name";
const TIME = "time:timestamp";
const TRANSITION = "lifecycle:transition";
const ID = "identity:id";
/** What a trace's attributes are prefixed with, as process-mining tools do in tables. */
const CASE = "case:";

/** The events whose attributes make up the header. */
const HEADER_EVENTS = 5000;
/** A trace's events wait for its end, since its own attributes may follow them, but no more than these. */
const MOST_WAITING = 20_000;

interface XesEvent {
  own: Map<string, string>;
  trace?: Map<string, string>;
  line: number;
}

/** An event log in XES (IEEE 1849): each trace is a sequence, and each activity a mark. */
export async function openXes(text: Text, options: ReadOptions, findings: Findings): Promise<Table> {
  const { name } = text;
  const keys = new Set<string>();
  const transitions = new Set<string>();
  let seen = 0;
  for await (const events of readEvents(text, findings)) {
    for (const { own, trace } of events) {
      for (const key of [...(trace?.keys() ?? []), ...own.keys()]) keys.add(key);
      checkWidth(name, keys.size);
      transitions.add(own.get(TRANSITION)?.toLowerCase() ?? "complete");
    }
    seen += events.length;
    if (seen >= HEADER_EVENTS) break;
  }
  if (seen === 0) throw new InputError(`${name} is XML with no events of XES in it. Export them as CSV or JSON.`);
  if (transitions.size > 1 && !options.where?.some((condition) => /lifecycle/i.test(condition))) {
    findings.warn(
      `Each step of an activity (${listNames([...transitions], 4)}) was read as an event. Pass --where "${TRANSITION}=complete" to count each activity once.`,
    );
  }
  const header = [...keys];
  const present = (key: string): string | undefined => (keys.has(key) ? key : undefined);
  const roles = {
    time: present(TIME),
    sequence: present(CASE + NAME),
    mark: present(NAME),
    eventId: present(ID) ?? "none",
  };
  async function* batches(): AsyncIterable<RowBatch> {
    for await (const events of readEvents(text, findings)) {
      for (let from = 0; from < events.length; from += BATCH_ROWS) {
        const some = events.slice(from, from + BATCH_ROWS);
        const rows = some.map(({ own, trace }) => header.map((key) => own.get(key) ?? trace?.get(key)));
        yield { rows, lines: some.map(({ line }) => line) };
      }
    }
  }
  const defaults: ReadOptions = {
    decimal: "point",
    ...Object.fromEntries(Object.entries(roles).filter(([, key]) => key)),
  };
  return { name, format: "XES", unit: "line", header, hasHeader: true, defaults, batches };
}

/** Attributes of attributes are passed over, and so are the log's `global` ones, which only hold placeholders. */
async function* readEvents(text: Text, findings: Findings): AsyncIterable<XesEvent[]> {
  const path: string[] = [];
  const ids = new Set<string>();
  let ready: XesEvent[] = [];
  let waiting: XesEvent[] = [];
  let event: XesEvent | undefined;
  let trace: Map<string, string> | undefined;
  let isNamed = false;
  let traces = 0;
  let emptyTraces = 0;
  const flush = (): void => {
    if (trace && !isNamed) {
      // A trace with no name is numbered under its file's name, so that those of several files stay apart.
      const own = trace.get(CASE + NAME)?.trim() || `${text.name}#${traces}`;
      if (ids.has(own))
        findings.warn(`Several traces share a name, such as ${quoted(own)}. They were kept apart.`, "ids");
      trace.set(CASE + NAME, ids.has(own) ? `${own}#${traces}` : own);
      if (ids.size < LIMITS.sequences) ids.add(Buffer.from(own).toString());
      isNamed = true;
    }
    for (const each of waiting) ready.push(each);
    waiting = [];
  };
  const pieces = parseXml(text, {
    open(name, { key, value }, depth, line) {
      path[depth] = name;
      const parent = path[depth - 1];
      if (name === "trace" && depth === 2) {
        trace = new Map();
        isNamed = false;
        traces++;
      } else if (name === "event" && depth <= 3 && parent !== "global") event = { own: new Map(), trace, line };
      else if (key !== undefined && value !== undefined) {
        const owner = parent === "event" ? event?.own : parent === "trace" && !isNamed ? trace : undefined;
        checkWidth(text.name, owner?.set(parent === "trace" ? CASE + key : key, value).size ?? 0);
      }
    },
    close(name, _, depth) {
      if (name === "event" && depth <= 3 && event) {
        if (waiting.push(event) >= MOST_WAITING || !trace) flush();
        event = undefined;
      } else if (name === "trace" && depth === 2) {
        if (waiting.length === 0 && !isNamed) emptyTraces++;
        else flush();
        trace = undefined;
      }
    },
  });
  for await (const _ of pieces) {
    yield ready;
    ready = [];
  }
  if (emptyTraces > 0) findings.warn(`Left out ${counted(emptyTraces, "trace")} with no events.`);
}
