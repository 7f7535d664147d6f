import { InputError } from "@aftershock/base";
import { type LoadedData, parseReadOptions, READ_OPTION_FIELDS, type ReadOptions } from "@aftershock/events/basics";
import { type Command, Option } from "commander";
import { collect, wholeNumber } from "../arguments";
import { audience } from "../audience";
import { warn } from "../output";
import { startProgress } from "../progress";

/** The flags that `withDataFlags` adds, as commander hands them to an action. */
export type DataFlags = Omit<ReadOptions, "count"> & {
  countColumn?: string;
  /** The path of a table of covariates. */
  covariates?: string;
  /** Whether the command has a --count of its own. */
  isCountTaken?: boolean;
  /** The files of DATA after its first, as a shell lists them for "2023-*.csv". */
  moreData?: string[];
};

export const DATA_HELP = 'an event file, several with one header, a folder or a zip of them, or "-" for standard input';

const HEADINGS = {
  columns: "Columns of DATA (found by name and content if not given):",
  time: "Times in DATA:",
  file: "Layout of DATA (detected if not given):",
  shaping: "Shaping DATA:",
};

/** Adds the flags of every command that reads DATA. The command declares the argument itself, with `DATA_HELP`. */
export function withDataFlags(command: Command): Command {
  for (const { flag, value, description, group, type, choices } of READ_OPTION_FIELDS) {
    const flags = flag === "--count" ? countFlags(command) : flag;
    const option = new Option(value ? `${flags} <${value}>` : flags, description).helpGroup(HEADINGS[group]);
    if (choices) option.choices(choices);
    if (type === "integer") option.argParser(wholeNumber());
    if (type === "list") option.argParser(collect);
    command.addOption(option);
  }
  const covariates = "a table of what may drive the rate: a time column, then values that hold until the next row";
  command.addOption(new Option("--covariates <file>", covariates).helpGroup("Beside DATA:"));
  return command.allowExcessArguments().hook("preAction", ({ args, registeredArguments }) => {
    command.setOptionValue("moreData", args.slice(registeredArguments.length));
  });
}

/** Where a command has a --count of its own, as for the number of changes, only the longer spelling names the column. */
function countFlags(command: Command): string {
  if (!command.options.some(({ long }) => long === "--count")) return "--count, --count-column";
  command.setOptionValue("isCountTaken", true);
  return "--count-column";
}

/** The reading options among a command's flags, checked. */
export function readOptionsOf(flags: DataFlags): ReadOptions {
  const entries = READ_OPTION_FIELDS.map(({ name }) => [name, flags[name === "count" ? "countColumn" : name]]);
  return parseReadOptions(Object.fromEntries(entries));
}

/** Reads DATA with a progress bar, and prints the reader's warnings on standard error. */
export async function loadData(path: string, flags: DataFlags, mayBeQuiet = false): Promise<LoadedData> {
  const { addCovariates, readData } = await import("@aftershock/events");
  const progress = startProgress("Reading");
  const inOwnFlags = (message: string): string =>
    flags.isCountTaken ? message.replace(/--count(?![\w-])/g, "--count-column") : message;
  const kilobytes = (bytes: number): number => Math.ceil(bytes / 1000);
  const events = await readData(
    [path, ...(flags.moreData ?? [])].map((each) =>
      each === "-" ? { path: "/dev/stdin", name: "standard input" } : { path: each },
    ),
    readOptionsOf(flags),
    {
      mayBeQuiet,
      onProgress: ({ bytes, totalBytes }) => progress.update(kilobytes(bytes), kilobytes(totalBytes), "kB"),
    },
  )
    .catch((error) => {
      if (error instanceof InputError) error.message = inOwnFlags(error.message);
      throw error;
    })
    .finally(() => progress.stop());
  const data = flags.covariates === undefined ? events : await addCovariates(events, flags.covariates);
  for (const warning of data.report.warnings) warn(inOwnFlags(warning));
  audience?.onRead(data.report);
  return data;
}
