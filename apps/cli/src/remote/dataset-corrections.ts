import { InputError } from "@aftershock/base";
import type { AppendRequest } from "@aftershock/client";
import type { Command } from "commander";
import { collect, wholeNumber } from "../arguments";
import { type DataFlags, readOptionsOf, withDataFlags } from "../data/data-flags";
import { formatCell, type OutputFlags, warn, withOutput } from "../output";
import { remote } from "./connect";
import { sendCovariates } from "./covariates";
import { asOneFile, openData } from "./files";
import { followInput } from "./follow";
import { printVersion } from "./print-version";
import { withProgress } from "./waiting";

type AppendFlags = DataFlags & AppendRequest & OutputFlags & { follow?: boolean };

interface CalendarFlags {
  timezone?: string;
  keepLocalTimes?: boolean;
  holidays?: string;
  unobserved?: string[];
}

/** Adds the commands that make a new version of a dataset. */
export function addCorrections(datasets: Command): void {
  for (const add of [addAppend, addRemoveEvents, addRevert, addCalendar]) add(datasets);
}

function addAppend(datasets: Command): void {
  const append = datasets
    .command("append")
    .description("make a new version with the events of a file that are new or revised")
    .argument("<id>")
    .argument(
      "<file>",
      'an event file, several or a folder, or "-" for standard input; it is read as the first file was, but for the flags given',
    )
    .option("--follow", "append each line of standard input as it comes, until the input ends or Ctrl-C")
    .option("--all-new", "keep events that look like known ones, as true ties")
    .option("--allow-distant", "accept events that lie far outside the data")
    .option("--idempotency-key <key>", "make a retry safe: appends of one file with one key add its events once");
  withOutput(
    append,
    "datasets append ID today.csv",
    "datasets append ID - --follow",
    "datasets append ID 0900.csv --all-new --idempotency-key 2024-03-01T09",
  );
  withDataFlags(append).action(
    remote(async (client, id: string, path: string, flags: AppendFlags) => {
      const options = readOptionsOf(flags);
      const { allNew, allowDistant, idempotencyKey } = flags;
      const appendWhole = async () => {
        const file = await asOneFile(await openData(path, flags.moreData));
        return withProgress("Appending", (wait) =>
          client.appendFile(id, file, options, { ...wait, allNew, allowDistant, idempotencyKey }),
        );
      };
      if (flags.follow && (path !== "-" || flags.moreData?.length || idempotencyKey !== undefined)) {
        throw new InputError(
          "--follow reads standard input, and makes its own idempotency keys: tail -F FILE | aftershock datasets append ID - --follow",
        );
      }
      if (flags.covariates !== undefined) {
        for (const warning of (await sendCovariates(client, id, flags.covariates)).warnings) warn(warning);
      }
      const { version, warnings, ...counts } = await (flags.follow
        ? followInput(client, id, { options, allNew, allowDistant })
        : appendWhole());
      const revised = counts.revisedEvents > 0 ? `, revised ${formatCell(counts.revisedEvents)}` : "";
      const done = `Added ${formatCell(counts.addedEvents)}${revised} and skipped ${formatCell(counts.skippedEvents)} already there. `;
      printVersion(id, { version, warnings, ...counts }, flags, done);
    }),
  );
}

function addRemoveEvents(datasets: Command): void {
  const remove = datasets
    .command("remove-events")
    .description("make a new version without the events of a span of time")
    .argument("<id>")
    .option("--start <time>", "those at or after this time; a date with no offset is in the dataset's zone")
    .option("--end <time>", "those at or before this time; a bare date means its first moment")
    .option("--sequence <name>", "only this sequence's");
  withOutput(remove, "datasets remove-events ID --start 2052-01-01 --end 2053-01-01").action(
    remote(async (client, id: string, flags: OutputFlags & { start?: string; end?: string; sequence?: string }) => {
      const removed = await client.removeEvents(id, { start: flags.start, end: flags.end, sequence: flags.sequence });
      printVersion(id, removed, flags, `Removed ${formatCell(removed.removedEvents)}. `);
    }),
  );
}

function addRevert(datasets: Command): void {
  const revert = datasets
    .command("revert")
    .description("make a new version that is the same as an earlier one")
    .argument("<id>")
    .requiredOption("--to <n>", "the number of that version", wholeNumber(1));
  withOutput(revert, "datasets revert ID --to 1").action(
    remote(async (client, id: string, flags: OutputFlags & { to: number }) => {
      printVersion(id, await client.revertDataset(id, flags.to), flags, `Back to version ${flags.to}. `);
    }),
  );
}

function addCalendar(datasets: Command): void {
  const calendar = datasets
    .command("set-calendar")
    .description("make a new version with another zone, holidays or unobserved spans")
    .argument("<id>")
    .option("--timezone <zone>", "the zone of the data's calendar, such as America/Toronto")
    .option(
      "--keep-local-times",
      "move the events so that they keep their clock times, if they were read in the wrong zone",
    )
    .option("--holidays <region>", 'whose public holidays apply, such as CA-ON, or "none"')
    .option(
      "--unobserved <from..to>",
      'each span in which nothing was recorded, in place of the earlier ones, or "none"',
      collect,
    );
  withOutput(calendar, "datasets set-calendar ID --timezone America/Toronto --holidays CA-ON").action(
    remote(async (client, id: string, { json, unobserved, ...flags }: OutputFlags & CalendarFlags) => {
      if ((flags.timezone ?? flags.holidays ?? unobserved) === undefined) {
        throw new InputError("Say what to set, with --timezone, --holidays or --unobserved.");
      }
      const spans = unobserved?.filter((span) => span !== "none");
      printVersion(id, await client.setCalendar(id, { ...flags, unobserved: spans }), { json }, "");
    }),
  );
}
