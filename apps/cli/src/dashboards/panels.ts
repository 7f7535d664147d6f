import { graphql } from "@aftershock/client";
import { type Command, InvalidArgumentError, Option } from "commander";
import { collect, collectSetting, wholeNumber } from "../arguments";
import { type OutputFlags, printResult, withOutput } from "../output";
import { remote } from "../remote/connect";

const AddPanel = graphql(`mutation AddPanel(
  $dashboardId: ID!, $kind: PanelKind!, $question: String, $datasetId: ID, $runId: ID, $otherRunId: ID, $namedModelId: ID,
  $scheduleId: ID, $title: String, $width: PanelWidth, $position: Int, $input: JSON, $show: [String!]
) {
  addPanel(
    dashboardId: $dashboardId, kind: $kind, question: $question, datasetId: $datasetId, runId: $runId, otherRunId: $otherRunId,
    namedModelId: $namedModelId, scheduleId: $scheduleId, title: $title, width: $width, position: $position, input: $input, show: $show
  ) { panel { id kind title width question input show } error { code message } }
}`);
const UpdatePanel = graphql(`mutation UpdatePanel(
  $id: ID!, $title: String, $width: PanelWidth, $position: Int, $input: JSON, $show: [String!]
) {
  updatePanel(id: $id, title: $title, width: $width, position: $position, input: $input, show: $show) {
    panel { id kind title width question input show }
    error { code message }
  }
}`);
const RemovePanel = graphql(`mutation RemovePanel($id: ID!) { removePanel(id: $id) { error { code message } } }`);

const KINDS = ["SUMMARY", "OBSERVED", "MARKS", "MAP", "ALARMS", "LEADERBOARD", "RECORD"] as const;
const WIDTHS = ["THIRD", "HALF", "TWO_THIRDS", "FULL"] as const;

interface LookFlags extends OutputFlags {
  title?: string;
  width?: (typeof WIDTHS)[number];
  position?: number;
  set?: Record<string, unknown>;
  show?: string[];
}

interface SourceFlags {
  dataset?: string;
  run?: string[];
  namedModel?: string;
  schedule?: string;
}

function parseWidth(text: string): LookFlags["width"] {
  const width = WIDTHS.find((name) => name === text.toUpperCase().replace("-", "_"));
  if (!width) throw new InvalidArgumentError("It must be third, half, two-thirds or full.");
  return width;
}

function collectRun(id: string, earlier: string[] = []): string[] {
  if (earlier.length === 2) throw new InvalidArgumentError("A panel takes at most two runs.");
  return [...earlier, id];
}

function withLook(command: Command): Command {
  return command
    .option("--title <text>", "its heading")
    .addOption(new Option("--width <share>", "of a wide screen: third, half, two-thirds or full").argParser(parseWidth))
    .option("--position <n>", "its place among the panels, from 1", wholeNumber(1))
    .option("--set <name=value>", "a member of its input, which is replaced whole; may be repeated", collectSetting)
    .option("--show <id>", "a table or figure to show, or all; may be repeated (default: the first figure)", collect);
}

function lookOf({ title, width, position, set: input, show }: LookFlags) {
  return { title, width, position, input, show };
}

export function addPanelCommands(group: Command): void {
  const add = group
    .command("add-panel")
    .description("add a panel to a dashboard")
    .argument("<dashboard>", "its id")
    .argument("<what>", `${KINDS.join(", ").toLowerCase()}, or the name of a question`)
    .option("--dataset <id>", "its events (default: those of its run, named model or schedule)")
    .option("--run <id>", "the run whose model it uses; twice for a comparison", collectRun)
    .option("--named-model <id>", "in place of a run: whichever version is current")
    .option("--schedule <id>", "for a record: the schedule");
  const examples = [
    "dashboards add-panel ID observed --dataset ID --set by=day",
    "dashboards add-panel ID forecast --named-model ID --set horizon=7d --set at=now",
  ];
  withOutput(withLook(add), ...examples).action(
    remote(async (client, dashboardId: string, what: string, flags: LookFlags & SourceFlags) => {
      const kind = KINDS.find((name) => name === what.toUpperCase());
      const { panel } = await client.mutate(AddPanel, {
        dashboardId,
        kind: kind ?? "QUESTION",
        question: kind ? undefined : what,
        datasetId: flags.dataset,
        runId: flags.run?.[0],
        otherRunId: flags.run?.[1],
        namedModelId: flags.namedModel,
        scheduleId: flags.schedule,
        ...lookOf(flags),
      });
      printResult(flags, panel, ({ id }) => `The panel ${id} is added.`);
    }),
  );

  const update = group.command("update-panel").description("change or move a panel").argument("<panel>", "its id");
  withOutput(withLook(update), "dashboards update-panel ID --position 1 --width full").action(
    remote(async (client, id: string, flags: LookFlags) => {
      const { panel } = await client.mutate(UpdatePanel, { id, ...lookOf(flags) });
      printResult(flags, panel, () => "The panel is updated.");
    }),
  );

  const remove = group
    .command("remove-panel")
    .description("take a panel off its dashboard")
    .argument("<panel>", "its id");
  withOutput(remove, "dashboards remove-panel ID").action(
    remote(async (client, id: string, flags: OutputFlags) => {
      await client.mutate(RemovePanel, { id });
      printResult(flags, { id }, () => "The panel is removed.");
    }),
  );
}
