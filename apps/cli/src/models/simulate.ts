import { createWriteStream, existsSync } from "node:fs";
import { pipeline } from "node:stream/promises";
import { InputError } from "@aftershock/base";
import { describeLog, type EventLog, formatTime, parseDuration, writeEvents } from "@aftershock/events";
import { type SimulateRequest, simulate } from "@aftershock/inference";
import type { Model } from "@aftershock/process";
import { createProcess, describeProcesses, processRegistry } from "@aftershock/process";
import { formatCell, inert, type OutputFlags, printResult, warn } from "../output";
import { startProgress } from "../progress";
import { openModel, parseMoment } from "./inputs";

type Format = "csv" | "easytpp" | "parquet";

interface SimulateFlags extends OutputFlags, Pick<SimulateRequest, "events" | "sequences" | "seed" | "maxEvents"> {
  set?: Record<string, unknown>;
  horizon?: string;
  start?: string;
  to?: Format;
  out?: string;
}

export async function run(source: string | undefined, flags: SimulateFlags): Promise<void> {
  if (source === undefined) return printResult(flags, { processes: describeProcesses() }, listProcesses);
  const model = await openSource(source, flags.set);
  const { events, sequences, seed, maxEvents, out } = flags;
  const { clock } = model;
  const usual = events === undefined ? model.horizon : undefined;
  const horizon = flags.horizon === undefined ? usual : parseDuration(flags.horizon, clock, "--horizon");
  const start = parseMoment(flags.start ?? (clock.kind === "date" ? "now" : "0"), clock, "--start");

  const progress = startProgress("Simulating");
  const request = { horizon, events, sequences, start, seed, maxEvents };
  const { log, cappedSequences, warnings } = await simulate(model, request, { onProgress: progress.update }).finally(
    progress.stop,
  );
  for (const warning of warnings) warn(warning);

  const format = flags.to ?? formatOf(out);
  if (out === undefined && !flags.json) return pipeline(writeEvents(log, format), process.stdout, { end: false });
  if (out !== undefined) await pipeline(writeEvents(log, format), createWriteStream(out));
  const summary = {
    ...describeLog(log),
    cappedSequences,
    warnings,
    ...(out === undefined ? { data: listEvents(log) } : { out }),
  };
  printResult(flags, summary, () => `Wrote ${formatCell(summary.events)} events to ${inert(out ?? "")}.`);
}

async function openSource(source: string, parameters?: Record<string, unknown>): Promise<Model & { horizon?: number }> {
  const isFile =
    !processRegistry.all().some(({ name }) => name === source) && (existsSync(source) || /[./\\]/.test(source));
  if (!isFile) return createProcess(source, parameters);
  if (parameters) throw new InputError("--set gives a parameter of a named process. A model file has its own.");
  return openModel(source);
}

function formatOf(file = ""): Format {
  if (/\.parquet$/i.test(file)) return "parquet";
  return /\.jsonl?$/i.test(file) ? "easytpp" : "csv";
}

function listEvents({ sequences, marks, clock }: EventLog): object[] {
  return sequences.map((sequence) => ({
    sequence: sequence.id,
    times: Array.from(sequence.times, (time) => formatTime(time, clock)),
    marks: Array.from(sequence.marks, (mark) => marks[mark]),
    positions: sequence.positions?.map((axis) => Array.from(axis)),
    magnitudes: sequence.magnitudes && Array.from(sequence.magnitudes),
  }));
}

function listProcesses({ processes }: { processes: ReturnType<typeof describeProcesses> }): string {
  const sections = processes.map(({ name, summary, parameters }) => {
    const lines = parameters.map((one) => `\n    --set ${one.name}=${JSON.stringify(one.default)}  ${one.description}`);
    return `${name}: ${summary}${lines.join("")}`;
  });
  return [...sections, 'Run "aftershock simulate NAME", or give a model file in place of the name.'].join("\n\n");
}
