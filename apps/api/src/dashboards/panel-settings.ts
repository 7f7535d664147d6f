import { InputError, parseOptions } from "@aftershock/base";
import { PERIOD_NAMES } from "@aftershock/events";
import { findQuestion, parseInput, placeOnClock } from "@aftershock/questions";
import { fitQuestion } from "@aftershock/questions/fit/schema";
import { forecastQuestion } from "@aftershock/questions/forecast/schema";
import { toLabel } from "@aftershock/report";
import {
  checkText,
  type Database,
  FieldError,
  type PanelKind,
  type PanelWidth,
  type Prisma,
  summaryOf,
  type VersionSummary,
} from "@aftershock/store";
import { z } from "zod";
import { LIMITS } from "../limits";
import { checkModelCount } from "../questions/accept-question";
import { findMetric } from "../runs/find-metric";
import { hasCoordinates } from "./views/map";

export interface PanelSettings {
  kind: PanelKind;
  title?: string;
  width?: PanelWidth;
  datasetId?: string;
  runId?: string;
  otherRunId?: string;
  namedModelId?: string;
  scheduleId?: string;
  question?: string;
  input?: unknown;
  show?: string[];
}

export type CheckedPanel = Omit<Prisma.PanelCreateManyInput, "dashboardId" | "position">;

type Extra = "runId" | "otherRunId" | "namedModelId" | "scheduleId" | "question" | "show";
const EXTRAS: Extra[] = ["runId", "otherRunId", "namedModelId", "scheduleId", "question", "show"];
const BY_PERIOD = z.strictObject({ by: z.enum(PERIOD_NAMES).optional() });
const NOTHING = z.strictObject({});

const KINDS: Record<PanelKind, { title: string; width: PanelWidth; takes?: Extra[]; input?: z.ZodObject }> = {
  SUMMARY: { title: "At a glance", width: "FULL", input: BY_PERIOD },
  OBSERVED: {
    title: "Observed against forecast",
    width: "TWO_THIRDS",
    takes: ["runId", "namedModelId"],
    input: BY_PERIOD,
  },
  MARKS: { title: "Mix of marks", width: "THIRD", input: BY_PERIOD },
  MAP: { title: "Map", width: "HALF", input: BY_PERIOD },
  ALARMS: { title: "Alarms", width: "THIRD", input: NOTHING },
  LEADERBOARD: { title: "Leaderboard", width: "THIRD", input: z.strictObject({ metric: z.string().optional() }) },
  RECORD: { title: "Forecast record", width: "HALF", takes: ["scheduleId", "namedModelId", "show"], input: NOTHING },
  QUESTION: { title: "Question", width: "HALF", takes: ["runId", "otherRunId", "namedModelId", "question", "show"] },
};

/** Checks a panel against the project that its dashboard is in, and fills in what was left out. */
export async function checkPanel(db: Database, projectId: string, given: PanelSettings): Promise<CheckedPanel> {
  const settings = given.kind === "RECORD" && !given.scheduleId ? await withSchedule(db, projectId, given) : given;
  const { kind, question, input = {}, show = [] } = settings;
  const { takes = [], ...usual } = KINDS[kind];
  const stray = EXTRAS.find((name) => !takes.includes(name) && settings[name]?.length);
  if (stray) throw new FieldError(stray, `A panel of the kind ${kind} takes no ${stray}.`);
  if (typeof input !== "object" || input === null || Array.isArray(input)) {
    throw new FieldError("input", "The input must be an object of names and values.");
  }
  if (JSON.stringify([input, show]).length > LIMITS.panelInputBytes) {
    throw new FieldError("input", `A panel's input and views may take ${LIMITS.panelInputBytes} characters.`);
  }
  const datasetOfModel = await checkModels(db, projectId, settings);
  const datasetId = settings.datasetId ?? datasetOfModel;
  if (!datasetId) throw new FieldError("datasetId", "Say which dataset the panel shows.");
  const summary = await usableSummary(db, projectId, datasetId);
  if (usual.input) checkOwnInput(kind, parseOptions(usual.input, { ...input }, `a ${kind} panel`), summary);
  else checkQuestion({ ...settings, input }, summary);
  const title = checkText("name", settings.title ?? (question ? toLabel(question) : usual.title));
  return { ...settings, datasetId, title, width: settings.width ?? usual.width, input, show };
}

/** The newest of some schedules that makes forecasts, and so has a record. */
export async function forecastingSchedule(db: Database, where: Prisma.ScheduleWhereInput): Promise<string | undefined> {
  const refresh = { array_contains: [{ kind: forecastQuestion.name }] };
  return (await db.schedule.findFirst({ where: { ...where, refresh }, orderBy: { id: "desc" } }))?.id;
}

async function withSchedule(db: Database, projectId: string, given: PanelSettings): Promise<PanelSettings> {
  const { namedModelId, ...settings } = given;
  const scheduleId = await forecastingSchedule(db, { projectId, namedModelId, datasetId: given.datasetId });
  if (scheduleId) return { ...settings, scheduleId };
  throw new FieldError("scheduleId", "A record needs a schedule that makes forecasts. Create one first.");
}

/** Returns the dataset that the panel's run, named model or schedule is of. */
async function checkModels(db: Database, projectId: string, settings: PanelSettings): Promise<string | undefined> {
  const { runId, otherRunId, namedModelId, scheduleId } = settings;
  if ([runId, namedModelId, scheduleId].filter(Boolean).length > 1) {
    throw new InputError("Give one of a run, a named model and a schedule.");
  }
  const datasetIds: (string | undefined)[] = [];
  for (const [field, id] of Object.entries({ runId, otherRunId })) {
    if (!id) continue;
    const run = await db.run.findFirst({ where: { id, projectId, status: "SUCCEEDED" }, select: { datasetId: true } });
    if (!run) throw new FieldError(field, "The run must have succeeded, and be of the dashboard's own project.");
    datasetIds.push(run.datasetId);
  }
  if (namedModelId) {
    const model = await db.namedModel.findFirst({
      where: { id: namedModelId, projectId },
      select: { current: { select: { run: { select: { datasetId: true } } } }, schedules: { take: 1 } },
    });
    if (!model) throw new FieldError("namedModelId", "The named model must be of the dashboard's own project.");
    datasetIds.push(model.schedules[0]?.datasetId ?? model.current?.run.datasetId);
  }
  if (scheduleId) {
    const schedule = await db.schedule.findFirst({
      where: { id: scheduleId, projectId, datasetId: settings.datasetId },
    });
    if (!schedule) throw new FieldError("scheduleId", "The schedule must be of the panel's project and dataset.");
    datasetIds.push(schedule.datasetId);
  }
  return datasetIds[0];
}

/** The whole team sees a dashboard, so its datasets must be the team's or shared with it. */
export async function usableSummary(db: Database, projectId: string, datasetId: string): Promise<VersionSummary> {
  const team = { projects: { some: { id: projectId } } };
  const dataset = await db.dataset.findFirst({
    where: { id: datasetId, OR: [{ project: { team } }, { shares: { some: { team } } }] },
  });
  if (!dataset) throw new FieldError("datasetId", "The dataset must be of the dashboard's team, or shared with it.");
  const datasetId_number = { datasetId, number: dataset.latestVersion };
  return summaryOf(await db.datasetVersion.findUniqueOrThrow({ where: { datasetId_number } }));
}

function checkOwnInput(kind: PanelKind, { by, metric }: Record<string, unknown>, summary: VersionSummary): void {
  if (by && summary.clock.kind !== "date") throw new FieldError("input", "Calendar periods need events with dates.");
  if (kind === "MAP" && !hasCoordinates(summary)) throw new FieldError("datasetId", "A map needs coordinates.");
  if (typeof metric === "string") findMetric(metric);
}

function checkQuestion(settings: PanelSettings, { clock }: VersionSummary): void {
  const { question: name, input, runId, otherRunId, namedModelId } = settings;
  if (!name) throw new FieldError("question", "Say which question the panel asks.");
  const models = [runId ?? namedModelId, otherRunId].filter(Boolean).length;
  const question = name === fitQuestion.name ? undefined : findQuestion(name);
  if ((!question || question.fitRequest) && models !== 1) {
    throw new FieldError("runId", `A panel fits no model. Give ${name} a run or a named model.`);
  }
  if (!question) return void parseOptions(NOTHING, { ...(input as object) }, "the panel of a fit");
  checkModelCount(question, models);
  parseInput(question, placeOnClock(question, input, clock));
}
