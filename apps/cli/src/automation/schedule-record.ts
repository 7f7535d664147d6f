import { InputError } from "@aftershock/base";
import { graphql } from "@aftershock/client";
import { renderText, type View } from "@aftershock/report";
import { type Command, Option } from "commander";
import { type OutputFlags, printResult, withOutput } from "../output";
import { type Format, render, renderOptionsOf } from "../questions/present";
import { remote } from "../remote/connect";

const ReadRecord = graphql(`query ScheduleRecord($id: ID!) { schedule(id: $id) { name record { result views } } }`);

export function addRecord(schedules: Command): void {
  const record = schedules
    .command("record")
    .description("show a schedule's forecasts against what came, beside baselines")
    .argument("<id>")
    .addOption(
      new Option("--to <format>", "write the forecasts as CSV, the figure as SVG, or all as a page")
        .choices(["csv", "svg", "html"])
        .conflicts("json"),
    );
  withOutput(record, "schedules record ID", "schedules record ID --to csv > record.csv").action(
    remote(async (client, id: string, flags: OutputFlags & { to?: Format }) => {
      const { name: title, record } = (await client.query(ReadRecord, { id })).schedule;
      if (!record) throw new InputError("The schedule's dataset is no longer shared with this team.");
      const views = record.views as View[];
      const options = renderOptionsOf(record.result);
      if (!flags.to) return printResult(flags, record.result as object, () => renderText(views, options));
      const table = flags.to === "csv" ? "forecasts" : undefined;
      process.stdout.write(await render(views, flags.to, table, { ...options, title }));
    }),
  );
}
