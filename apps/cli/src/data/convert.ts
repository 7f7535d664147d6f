import { createWriteStream } from "node:fs";
import { realpath, rename, rm, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { InputError } from "@aftershock/base";
import { countEvents, OUTPUT_FORMATS, type OutputFormat } from "@aftershock/events/basics";
import { type Command, Option } from "commander";
import { formatCell, inert, type OutputFlags, printResult, warn, withOutput } from "../output";
import { DATA_HELP, type DataFlags, loadData, withDataFlags } from "./data-flags";

interface ConvertFlags extends DataFlags, OutputFlags {
  to?: OutputFormat;
  out?: string;
}

export function registerConvert(program: Command): void {
  const command = program
    .command("convert")
    .description("write the events of a data file as CSV, EasyTPP JSON lines or Parquet")
    .argument("<data>", DATA_HELP)
    .addOption(
      new Option("--to <format>", "the format to write (default: by --out, or csv)").choices(
        Object.keys(OUTPUT_FORMATS),
      ),
    )
    .option("-o, --out <file>", "the file to write, gzipped if it ends in .gz (default: standard output)");
  withOutput(
    withDataFlags(command),
    "convert examples/data/earthquakes.csv --to parquet --out earthquakes.parquet",
    'convert examples/data/earthquakes.csv --cut "1 day" --to easytpp > days.jsonl',
  ).action(convert);
}

async function convert(path: string, flags: ConvertFlags): Promise<void> {
  const out = flags.out === "-" ? undefined : flags.out;
  const format =
    flags.to ??
    (/\.parquet(?:\.gz)?$/i.test(out ?? "") ? "parquet" : /\.jsonl?(?:\.gz)?$/i.test(out ?? "") ? "easytpp" : "csv");
  if (out === undefined && format === "parquet" && (process.stdout.isTTY || flags.json)) {
    throw new InputError("Parquet is binary. Name a file for it with --out.");
  }
  if (flags.covariates !== undefined)
    warn("convert writes the events and their attributes. Covariates stay in their own file.");
  if (out !== undefined) for (const source of [path, ...(flags.moreData ?? [])]) await checkTarget(out, source);
  const { log, report } = await loadData(path, flags);
  const { describeCsvLosses, writeEvents } = await import("@aftershock/events");
  const losses = format === "csv" ? describeCsvLosses(log) : undefined;
  if (losses) warn(losses);
  const chunks = writeEvents(log, format);
  if (out === undefined && !flags.json) return pipeline(chunks, process.stdout, { end: false });
  const result = {
    format,
    events: countEvents(log),
    sequences: log.sequences.length,
    warnings: report.warnings.concat(losses ?? []),
  };
  if (out === undefined) {
    const { text } = await import("node:stream/consumers");
    return printResult(flags, { ...result, content: await text(chunks) }, () => "");
  }
  await save(chunks, out);
  printResult(flags, { ...result, out }, ({ events }) => `Wrote ${formatCell(events)} events to ${inert(out)}.`);
}

async function checkTarget(out: string, source: string): Promise<void> {
  const [target, input, folder] = await Promise.all(
    [out, source, dirname(out)].map((path) => stat(path).catch(() => undefined)),
  );
  if (!folder?.isDirectory()) throw new InputError(`${out} cannot be written: there is no folder ${dirname(out)}.`);
  if (target?.isDirectory()) throw new InputError(`${out} is a folder. Pass --out the name of a file.`);
  if (target?.isFile() && target.ino === input?.ino && target.dev === input.dev) {
    throw new InputError(
      `${out} is the file being read, and its other columns would be lost. Pass --out another name.`,
    );
  }
}

/** A file is replaced only once the new one is whole. Devices and pipes are written directly. */
async function save(chunks: AsyncIterable<Uint8Array>, out: string): Promise<void> {
  const write = (path: string): Promise<void> =>
    out.endsWith(".gz")
      ? pipeline(chunks, createGzip(), createWriteStream(path))
      : pipeline(chunks, createWriteStream(path));
  const existing = await stat(out).catch(() => undefined);
  if (existing && !existing.isFile()) return write(out);
  const target = existing ? await realpath(out) : out;
  const draft = `${target}.${process.pid}.part`;
  try {
    await write(draft);
    await rename(draft, target);
  } finally {
    await rm(draft, { force: true });
  }
}
