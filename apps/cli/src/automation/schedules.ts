import { randomUUID } from "node:crypto";
import type { Client, ResultOf } from "@aftershock/client";
import type { Command } from "commander";
import { formatTable, type OutputFlags, printResult, withOutput } from "../output";
import { remote } from "../remote/connect";
import { type ListFlags, printList, shortTime, withLimit } from "../remote/listing";
import { type RemovalFlags, remove, withRemovalFlags } from "../remote/removal";
import { withProgress } from "../remote/waiting";
import { formatInterval } from "./flag-values";
import { findNamedModel } from "./named-models";
import { type ScheduleFlags, settingsOf, withScheduleFlags } from "./schedule-flags";
import * as operations from "./schedule-operations";
import { addRecord } from "./schedule-record";

type Schedule = ResultOf<typeof operations.ReadSchedule>["schedule"];
type Firing = ResultOf<typeof operations.Firings>["firings"]["nodes"][number];

export function registerSchedules(program: Command): void {
  const schedules = program
    .command("schedules")
    .description("retrain, forecast and look for changes as a dataset grows");
  for (const add of [addChanges, addControls, addLists, addRecord]) add(schedules);
}

function addChanges(schedules: Command): void {
  const create = schedules
    .command("create")
    .description("create a schedule, with --cron or --every and at least one thing to do")
    .requiredOption("--dataset <id>", "each firing takes its newest version")
    .option("--project <id>", "the project for the schedule (default: the dataset's)")
    .option("--paused", "fire only when asked to");
  withOutput(
    withScheduleFlags(create),
    'schedules create --dataset ID --cron "0 3 * * *" --time-zone Asia/Tokyo --model hhp --warm-start --forecast 7',
    "schedules create --dataset ID --every 6h --changepoints",
  ).action(
    remote(async (client, flags: ScheduleFlags & { dataset: string; project?: string; paused?: boolean }) => {
      const { dataset: datasetId, paused } = flags;
      const projectId = flags.project ?? (await client.getDataset(datasetId)).project?.id;
      const namedModelId = flags.namedModel && (await findNamedModel(client, flags.namedModel, projectId)).id;
      const variables = {
        ...settingsOf(flags),
        datasetId,
        projectId,
        paused,
        namedModelId,
        idempotencyKey: randomUUID(),
      };
      await printSchedule(client, (await client.mutate(operations.CreateSchedule, variables)).schedule.id, flags);
    }),
  );

  const update = withScheduleFlags(
    schedules.command("update").description("change a schedule; what is left out stays").argument("<id>"),
  )
    .option("--no-retrain", "stop retraining")
    .option("--no-gpu", "train on the CPU")
    .option("--no-warm-start", "train from scratch")
    .option("--no-forecast", "stop forecasting")
    .option("--no-changepoints", "stop searching for change points");
  withOutput(update, "schedules update ID --every 1d --set epochs=50 --no-forecast").action(
    remote(async (client, id: string, flags: ScheduleFlags) => {
      const { schedule } = await client.query(operations.ReadSchedule, { id });
      const namedModelId = flags.namedModel && (await findNamedModel(client, flags.namedModel, schedule.project.id)).id;
      await client.mutate(operations.UpdateSchedule, { ...settingsOf(flags, schedule), id, namedModelId });
      await printSchedule(client, id, flags);
    }),
  );
}

function addControls(schedules: Command): void {
  const add = (name: string, description: string): Command =>
    withOutput(schedules.command(name).description(description).argument("<id>"), `schedules ${name} ID`);
  const setPaused = (paused: boolean) =>
    remote(async (client, id: string, flags: OutputFlags) => {
      await client.mutate(operations.UpdateSchedule, { id, paused });
      await printSchedule(client, id, flags);
    });
  add("show", "show what a schedule does, and its next firings").action(remote(printSchedule));
  add("pause", "stop a schedule from firing by itself").action(setPaused(true));
  add("resume", "let a paused schedule fire again").action(setPaused(false));
  add("run", "fire a schedule now, even a paused one")
    .option("--wait", "wait for the firing's end; the exit code is 1 unless it succeeds")
    .action(remote(runNow));
  withRemovalFlags(add("delete", "delete a schedule and its record; its runs, results and named model stay")).action(
    remote((client, id: string, flags: RemovalFlags) =>
      remove(client, { query: "schedule", mutation: "deleteSchedule", id, done: "The schedule is deleted." }, flags),
    ),
  );
}

function addLists(schedules: Command): void {
  const list = schedules
    .command("list")
    .description("list schedules, the newest first")
    .option("--project <id>", "only this project's")
    .option("--dataset <id>", "only those on this dataset");
  withOutput(withLimit(list), "schedules list").action(
    remote((client, flags: ListFlags & { project?: string; dataset?: string }) => {
      const variables = { projectId: flags.project, datasetId: flags.dataset };
      return printList(client, { name: "schedules", query: operations.Schedules, variables }, flags, {
        Id: (schedule) => schedule.id,
        Name: (schedule) => schedule.name,
        Fires: describeTiming,
        Next: (schedule) => schedule.obstacle ?? (schedule.paused ? "paused" : shortTime(schedule.nextFirings[0])),
        Last: ({ lastFiring }) =>
          lastFiring && `${outcomeOf(lastFiring)}${lastFiring.silentSince ? ", no new events" : ""}`,
      });
    }),
  );

  const firings = schedules
    .command("firings")
    .description("list a schedule's past firings, the newest first")
    .argument("<id>")
    .option("--no-skipped", "leave out those that found nothing new");
  withOutput(withLimit(firings), "schedules firings ID --no-skipped").action(
    remote((client, scheduleId: string, flags: ListFlags & { skipped: boolean }) => {
      const variables = { scheduleId, skipped: flags.skipped ? undefined : false };
      return printList(client, { name: "firings", query: operations.Firings, variables }, flags, {
        Fired: (firing) => shortTime(firing.createdAt),
        Outcome: outcomeOf,
        "Data version": (firing) => firing.datasetVersion?.number,
        Why: (firing) => firing.message,
      });
    }),
  );
}

async function runNow(client: Client, id: string, flags: OutputFlags & { wait?: boolean }): Promise<void> {
  const started = await client.mutate(operations.RunScheduleNow, { id, idempotencyKey: randomUUID() });
  const read = async (): Promise<Firing> => {
    for await (const firing of client.paginate(operations.Firings, { scheduleId: id, first: 5 })) {
      if (firing.id === started.firing.id) return firing;
    }
    throw new Error("The firing no longer exists.");
  };
  if (flags.wait) {
    await withProgress("Firing", async ({ onUpdate }) => {
      for await (const _ of client.subscribe(operations.ScheduleUpdated, { id })) {
        const { status, run, finishedAt } = await read();
        onUpdate?.({ status, ...run });
        process.exitCode = status === "SUCCEEDED" ? 0 : 1;
        if (finishedAt) return;
      }
    });
  }
  printResult(flags, await read(), (firing) =>
    formatTable(
      [],
      [
        ["Outcome", [outcomeOf(firing), firing.message].filter(Boolean).join(": ")],
        ...(firing.run ? [["Candidate run", firing.run.id]] : []),
        ...firing.jobs.map((job) => [`Job (${job.kind})`, job.id]),
      ],
    ),
  );
}

async function printSchedule(client: Client, id: string, flags: OutputFlags): Promise<void> {
  printResult(flags, (await client.query(operations.ReadSchedule, { id })).schedule, (schedule) => {
    const { namedModel, retrain, forecast, changePoints } = schedule;
    const facts = {
      Schedule: id,
      Name: schedule.name,
      Dataset: schedule.dataset?.name,
      Fires: describeTiming(schedule),
      "Named model":
        namedModel &&
        `${namedModel.name}, ${namedModel.current ? `at version ${namedModel.current.number}` : "with no version yet"}`,
      Retrains:
        retrain &&
        `${retrain.model} from ${retrain.warmStart ? "the current model" : "scratch"}, given ${retrain.minimumNewEvents} new events${retrain.refit ? ", then refitted to all" : ""}`,
      Promotes: retrain?.promoteBy === "BACKTEST" ? "by backtest" : null,
      Forecast: forecast ? JSON.stringify(forecast) : null,
      "Change points": changePoints ? JSON.stringify(changePoints) : null,
      Next: schedule.paused ? "none: it is paused" : schedule.nextFirings.slice(0, 3).map(shortTime).join(", "),
      "Cannot fire": schedule.obstacle,
      Warning: schedule.lastFiring?.silentSince && schedule.lastFiring.message,
    };
    return formatTable(
      [],
      Object.entries(facts).filter(([, value]) => value),
    );
  });
}

function describeTiming({
  cron,
  intervalSeconds,
  timeZone,
}: Pick<Schedule, "cron" | "intervalSeconds" | "timeZone">): string {
  return cron === null ? `every ${formatInterval(intervalSeconds ?? 0)}` : `${cron} in ${timeZone}`;
}

function outcomeOf({ status, outcome }: Pick<Firing, "status" | "outcome">): string {
  return (status === "SUCCEEDED" && outcome) || status;
}
