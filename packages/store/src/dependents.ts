// What depends on a thing: all that stops, breaks or goes with it if it is trashed, deleted or no longer shared.

import type { Prisma } from "./generated/client";
import type { Database } from "./store";

export const DEPENDENT_KINDS = [
  "schedule",
  "monitor",
  "dashboard",
  "namedModel",
  "report",
  "run",
  "job",
  "team",
] as const;

/** At most this many of each kind are listed. */
const MOST_OF_A_KIND = 50;
/** The kind of job whose result is a report. */
const REPORT = "analysis";

export interface Dependent {
  kind: (typeof DEPENDENT_KINDS)[number];
  id: string;
  name: string;
  /** Null for a team. */
  projectId: string | null;
  team: { id: string; name: string };
  /** What becomes of it, in a sentence. */
  effect: string;
}

export type Subject =
  | { kind: "project" | "namedModel" | "schedule"; id: string }
  /** `isDeleted`: for good, and not only moved to the trash. */
  | { kind: "dataset" | "run"; id: string; isDeleted: boolean }
  /** The sharing of the dataset `id` with a team. */
  | { kind: "share"; id: string; teamId: string };

type Row = { id: string; name: string; projectId: string; project: { team: Dependent["team"] } };

const IN_PROJECT = {
  id: true,
  projectId: true,
  project: { select: { team: { select: { id: true, name: true } } } },
} as const;
const LISTED = { select: { ...IN_PROJECT, name: true }, orderBy: { id: "desc" }, take: MOST_OF_A_KIND } as const;

export async function findDependents(db: Database, subject: Subject): Promise<Dependent[]> {
  const { id } = subject;
  const find = new Finder(db);
  switch (subject.kind) {
    case "project":
      await find.readersOf({ dataset: { projectId: id } }, "while the project is in the trash");
      await find.schedules({ projectId: id }, "It does not fire while the project is in the trash.");
      await find.monitors({ projectId: id }, "It raises no alarm while the project is in the trash.");
      await find.teams(
        { dataset: { projectId: id } },
        "It can start nothing from the datasets that are shared with it.",
      );
      break;
    case "share":
      await find.readersOf({ datasetId: id, project: { teamId: subject.teamId } }, "without the dataset");
      break;
    case "dataset":
      await (subject.isDeleted
        ? deletedWithDataset(find, id)
        : find.readersOf({ datasetId: id }, "while the dataset is in the trash"));
      await find.teams(
        { datasetId: id },
        subject.isDeleted ? "It loses the dataset." : "It can start nothing from it.",
      );
      break;
    case "run":
      await (subject.isDeleted ? deletedWithRun(find, id) : hiddenWithRun(find, id));
      break;
    case "namedModel":
      await find.schedules({ namedModelId: id }, "It uses the named model, which has to stay for it.");
      await find.dashboards({ namedModelId: id }, "It loses the panels that use the named model.");
      break;
    case "schedule":
      await find.dashboards({ scheduleId: id }, "It loses the panels that show the schedule's record.");
  }
  return find.found;
}

async function deletedWithDataset(find: Finder, datasetId: string): Promise<void> {
  await find.runs({ datasetId }, "It was trained on the dataset, which has to stay for it.");
  await find.schedules({ datasetId }, "It is deleted too, with its record of forecasts.");
  await find.monitors({ datasetId }, "It is deleted too, with its alarms.");
  await find.dashboards({ datasetId }, "It loses the panels that show the dataset.");
  await find.jobs(
    { datasetVersion: { datasetId } },
    "It is deleted too, or in another project keeps the dataset from being so.",
  );
}

async function hiddenWithRun(find: Finder, runId: string): Promise<void> {
  await find.namedModels({ current: { runId } }, "The run stays its current version, and goes on answering for it.");
  await find.namedModels({ versions: { some: { runId } } }, "The run stays one of its versions.");
  await find.dashboards({ OR: [{ runId }, { otherRunId: runId }] }, "It has panels that use the run.");
  await find.reports({ runId }, "It stays for now, but goes if the run is deleted for good.");
}

async function deletedWithRun(find: Finder, runId: string): Promise<void> {
  await find.namedModels({ versions: { some: { runId } } }, "The run is one of its versions, and has to stay for it.");
  await find.runs({ initialRunId: runId }, "It started from the run's model, which has to stay for it.");
  await find.dashboards({ OR: [{ runId }, { otherRunId: runId }] }, "It loses the panels that use the run.");
  await find.jobs({ runId }, "It is deleted too, and links to it stop working.");
}

/** Gathers dependents. One that is found twice keeps its first effect. */
class Finder {
  readonly found: Dependent[] = [];

  constructor(private readonly db: Database) {}

  /** All that goes on reading a dataset. */
  async readersOf(
    { project, ...data }: { datasetId?: string; dataset?: { projectId: string }; project?: { teamId: string } },
    when: string,
  ): Promise<void> {
    await this.schedules({ ...data, project }, `It does not fire ${when}.`);
    await this.monitors({ ...data, project }, `It raises no alarm ${when}.`);
    await this.dashboards(data, `Its panels do not update ${when}.`, project);
    await this.namedModels({ current: { run: data }, project }, `It cannot forecast from those events ${when}.`);
  }

  async schedules(where: Prisma.ScheduleWhereInput, effect: string): Promise<void> {
    this.add("schedule", await this.db.schedule.findMany({ where, ...LISTED }), effect);
  }

  async monitors(where: Prisma.MonitorWhereInput, effect: string): Promise<void> {
    this.add("monitor", await this.db.monitor.findMany({ where, ...LISTED }), effect);
  }

  async dashboards(some: Prisma.PanelWhereInput, effect: string, project?: Prisma.ProjectWhereInput): Promise<void> {
    this.add(
      "dashboard",
      await this.db.dashboard.findMany({ where: { panels: { some }, project }, ...LISTED }),
      effect,
    );
  }

  async namedModels(where: Prisma.NamedModelWhereInput, effect: string): Promise<void> {
    this.add("namedModel", await this.db.namedModel.findMany({ where, ...LISTED }), effect);
  }

  async runs(where: Prisma.RunWhereInput, effect: string): Promise<void> {
    this.add("run", await this.db.run.findMany({ where, ...LISTED }), effect);
  }

  async reports(where: Prisma.JobWhereInput, effect: string): Promise<void> {
    await this.addJobs("report", { ...where, kind: REPORT }, effect);
  }

  /** Reports come first, since people pass their links on. */
  async jobs(where: Prisma.JobWhereInput, effect: string): Promise<void> {
    await this.reports(where, effect);
    await this.addJobs("job", { ...where, kind: { not: REPORT } }, effect);
  }

  async teams(where: Prisma.DatasetShareWhereInput, effect: string): Promise<void> {
    const shares = await this.db.datasetShare.findMany({ where, distinct: "teamId", include: { team: true } });
    for (const {
      team: { id, name },
    } of shares.slice(0, MOST_OF_A_KIND)) {
      this.found.push({ kind: "team", id, name, projectId: null, team: { id, name }, effect });
    }
  }

  private async addJobs(kind: Dependent["kind"], where: Prisma.JobWhereInput, effect: string): Promise<void> {
    const jobs = await this.db.job.findMany({
      where,
      ...LISTED,
      select: { ...IN_PROJECT, kind: true, createdAt: true },
    });
    const named = jobs.map((job) => ({ ...job, name: `${job.kind} of ${job.createdAt.toISOString().slice(0, 10)}` }));
    this.add(kind, named, effect);
  }

  private add(kind: Dependent["kind"], rows: Row[], effect: string): void {
    for (const { id, name, projectId, project } of rows) {
      if (!this.found.some((each) => each.id === id))
        this.found.push({ kind, id, name, projectId, team: project.team, effect });
    }
  }
}
