import { type Kind, notify, saveCovariateTable } from "@aftershock/store";
import type { TestApi, TestUser } from "./test-api";
import type { Selected } from "./test-caller";
import { trainRun } from "./train-run";

/** The id of one thing of each kind that a permission can name. */
export type Things = Record<Kind, string>;

/** Events of two marks, whose gaps vary without a random generator. */
export function sampleCsv(count = 60, start = 0): string {
  const rows = Array.from({ length: count }, (_, i) => `${start + i + 0.4 * Math.sin(i * i)},${i % 3 ? "a" : "b"}`);
  return ["time,mark", ...rows].join("\n");
}

/**
 * Fills the owner's own team with one thing of each kind, all called `name`, through the API. With `within`, the new
 * things hang from its project, dataset, named model and schedule where they can, which lengthens every list.
 */
export async function furnish(api: TestApi, owner: TestUser, name: string, within?: Things): Promise<Things> {
  const make = async (mutation: string, args: object, field: string): Promise<string> => {
    const payload: Selected = await owner.mutate(mutation, args, `${field} { id }`);
    if (payload.error) throw new Error(`${mutation}: ${payload.error.message}`);
    return payload[field].id;
  };
  const { teamId } = owner;
  const project = await owner.createProject(name, teamId);
  const projectId = within?.project ?? project;
  const dataset = await owner.importDataset(projectId, sampleCsv(), { name, tags: [name] });
  const datasetId = within?.dataset ?? dataset.id;
  const run = await make(
    "startRun",
    { datasetId, model: "hawkes", name, version: 1, split: "60/20/20", seed: api.started.length },
    "run",
  );
  await trainRun(api.store, run);
  const namedModel = await make("createNamedModel", { projectId, name, runId: run }, "namedModel");
  const timing = { name, intervalSeconds: 3600, retrain: { model: "poisson" } };
  const schedule = await make("createSchedule", { datasetId, namedModelId: namedModel, ...timing }, "schedule");
  const { db } = api.store;
  const firing = await make("runScheduleNow", { id: within?.schedule ?? schedule }, "firing");
  await db.firing.update({ where: { id: firing }, data: { status: "SUCCEEDED", outcome: "KEPT", runId: run } });
  if (within) {
    await make("addModelVersion", { namedModelId: within.namedModel, runId: run }, "version");
    await make("appendEvents", { datasetId, events: [{ time: 100 + api.started.length, mark: "a" }] }, "version");
  }
  const webhook = { projectId, name, kind: Symbol("WEBHOOK"), url: "https://receiver.invalid/" };
  const channel = await make("createChannel", webhook, "channel");
  await notify(db, { projectId, topic: "FINISHED", type: "run.finished", subjectId: run, title: name });
  const delivery = await db.delivery.findFirstOrThrow({ where: { channelId: channel } });
  const monitor = await make("createMonitor", { datasetId, name }, "monitor");
  const episode = await db.alarm.count();
  const surge = { episode, kind: "surge", time: 2, since: 1, observed: 9, expected: 1, summary: name };
  const alarm = await db.alarm.create({ data: { monitorId: within?.monitor ?? monitor, ...surge } });
  const covariates = { name, starts: Float64Array.of(0), end: 1, columns: [{ name, values: Float64Array.of(1) }] };
  const covariateTable = await saveCovariateTable(db, { projectId, createdById: null }, covariates, { kind: "number" });
  const dashboard = await make("createDashboard", { projectId, name }, "dashboard");
  const member = await api.addUser({ teamId });
  return {
    team: teamId,
    project,
    dataset: dataset.id,
    datasetVersion: dataset.versionId,
    run,
    namedModel,
    schedule,
    monitor,
    alarm: alarm.id,
    dashboard,
    panel: await make("addPanel", { dashboardId: dashboard, kind: Symbol("SUMMARY"), datasetId }, "panel"),
    channel,
    delivery: delivery.id,
    notification: delivery.notificationId,
    covariateTable: covariateTable.id,
    user: member.id,
    membership: (await db.membership.findFirstOrThrow({ where: { teamId, userId: member.id } })).id,
    import: (await db.import.findFirstOrThrow({ where: { datasetVersionId: dataset.versionId } })).id,
    upload: await owner.upload(projectId, sampleCsv(5, 1000), name),
    job: await make("startForecast", { runId: run, horizon: 1 }, "job"),
    sweep: await make("startSweep", { datasetId, name, model: "poisson", seeds: [0, 1] }, "sweep"),
    comment: await make("addComment", { datasetId, body: name }, "comment"),
    invitation: await make("createInvitation", { teamId, role: Symbol("VIEWER") }, "invitation"),
    token: await make("createToken", { name, projectId }, "token"),
  };
}
