import type { ResultOf, VariablesOf } from "@aftershock/client";
import { type Command, Option } from "commander";
import { collectSetting, parseNumber, wholeNumber } from "../arguments";
import type { OutputFlags } from "../output";
import { parseInterval } from "./flag-values";
import type { ReadSchedule, UpdateSchedule } from "./schedule-operations";

export interface ScheduleFlags extends OutputFlags {
  name?: string;
  cron?: string;
  every?: number;
  timeZone?: string;
  namedModel?: string;
  retrain?: boolean;
  model?: string;
  objective?: string;
  set?: Record<string, unknown>;
  seed?: number;
  gpu?: boolean;
  warmStart?: boolean;
  refit?: boolean;
  holdoutShare?: number;
  minimumNewEvents?: number;
  minimumGain?: number;
  promoteBy?: "likelihood" | "backtest";
  backtestHorizon?: number;
  forecast?: number | string | false;
  forecastSet?: Record<string, unknown>;
  changepoints?: string | boolean;
  changepointsSet?: Record<string, unknown>;
}

type Settings = Omit<VariablesOf<typeof UpdateSchedule>, "id">;
type Tasks = Pick<ResultOf<typeof ReadSchedule>["schedule"], "retrain" | "forecast" | "changePoints">;

/** What `create` and `update` share. */
export function withScheduleFlags(command: Command): Command {
  return command
    .option("--name <text>", "what to call it (default: the dataset's name)")
    .optionsGroup("When:")
    .option("--cron <fields>", 'minute, hour, day, month and weekday, such as "0 3 * * MON"')
    .addOption(new Option("--every <interval>", "such as 15m, 6h or 1d").argParser(parseInterval).conflicts("cron"))
    .option("--time-zone <zone>", "in which --cron is read, such as Europe/Paris (default: UTC)")
    .optionsGroup("Retraining:")
    .option("--named-model <id|name>", "what to retrain and forecast with (default: a new one of the schedule's name)")
    .option("--retrain", "train a candidate like the current version; any flag below implies it")
    .option("-m, --model <name>", "train this model instead")
    .option("--objective <name>", "as for runs start")
    .option("--set <name=value>", "an option of the model; may be repeated", collectSetting)
    .option("--seed <n>", "the seed of training (default: 0)", wholeNumber())
    .option("--gpu", "wait for a worker with a GPU")
    .option("--warm-start", "start from the current model's weights")
    .option("--refit", "after scoring, fit each candidate again to all events")
    .option("--no-refit", "keep each candidate as it was scored")
    .option("--holdout-share <share>", "of the new events, on which both models are scored (default: 0.3)", parseNumber)
    .option("--minimum-new-events <n>", "with fewer, there is no training (default: 20)", wholeNumber())
    .option(
      "--minimum-gain <nats>",
      "per event, by which the candidate must win; in a backtest, a share of the loss (default: 0)",
      parseNumber,
    )
    .addOption(
      new Option("--promote-by <measure>", "what the two models are compared by (default: likelihood)").choices([
        "likelihood",
        "backtest",
      ]),
    )
    .option("--backtest-horizon <length>", "of the backtest's forecasts, in the data's unit of time", parseNumber)
    .optionsGroup("Refreshing:")
    .option(
      "--forecast <horizon>",
      "forecast this far ahead of each firing, such as 36h, or in the data's unit of time",
      (text) => (Number.isFinite(Number(text)) ? Number(text) : text),
    )
    .option("--forecast-set <name=value>", "another argument of the forecast, such as by=day", collectSetting)
    .option("--changepoints [detector]", "search for change points, and post new ones to the activity feed")
    .option(
      "--changepoints-set <name=value>",
      "another argument of the search, such as falseAlarmRate=0.01",
      collectSetting,
    )
    .optionsGroup("Options:");
}

/** The flags as the API takes them. It replaces a task whole, so what a flag does not mention is kept from `standing`. */
export function settingsOf(flags: ScheduleFlags, standing?: Tasks): Settings {
  const { name, cron, every: intervalSeconds, timeZone, forecast: horizon, changepoints } = flags;
  const method = typeof changepoints === "string" ? changepoints : undefined;
  return {
    ...{ name, cron, intervalSeconds, timeZone },
    retrain: retrainOf(flags, standing?.retrain),
    forecast: taskOf(horizon, standing?.forecast, { horizon, ...flags.forecastSet }),
    changePoints: taskOf(changepoints, method ? withoutOptions(standing?.changePoints) : standing?.changePoints, {
      method,
      ...flags.changepointsSet,
    }),
  };
}

function retrainOf(flags: ScheduleFlags, standing: Tasks["retrain"] | undefined): Settings["retrain"] {
  const { model, objective, seed, warmStart, refit, holdoutShare, minimumNewEvents, minimumGain, gpu } = flags;
  // Another model has options and objectives of its own.
  const kept =
    model && model !== standing?.model ? { ...standing, objective: undefined, options: undefined } : standing;
  const options = flags.set && { ...(kept?.options as object), ...flags.set };
  const device = gpu === undefined ? undefined : gpu ? "GPU" : "CPU";
  const changes = {
    model,
    objective,
    options,
    seed,
    device,
    warmStart,
    refit,
    holdoutShare,
    minimumNewEvents,
    minimumGain,
    promoteBy: flags.promoteBy?.toUpperCase(),
    backtestHorizon: flags.backtestHorizon,
  };
  return taskOf(flags.retrain, kept, changes);
}

/** Null switches a task off, and undefined leaves it as it is. */
function taskOf(flag: unknown, standing: unknown, changes: object): object | null | undefined {
  if (flag === false) return null;
  const given = Object.entries(changes).filter(([, value]) => value !== undefined);
  return flag || given.length > 0 ? { ...(standing as object), ...Object.fromEntries(given) } : undefined;
}

function withoutOptions(search: unknown): object {
  return { ...(search as object), options: undefined };
}
