import { InputError } from "@aftershock/base";
import type { PeriodName } from "@aftershock/events";
import type { FitSummary } from "@aftershock/inference";
import { findQuestion, viewsOf } from "@aftershock/questions";
import { fitAnswerOf } from "@aftershock/questions/fit/run";
import { fitQuestion } from "@aftershock/questions/fit/schema";
import { note, type View } from "@aftershock/report";
import { type PanelKind, type PrismaClient, summaryOf } from "@aftershock/store";
import type { Compute } from "../../compute/compute";
import { alarmsViews } from "../views/alarms";
import { chooseViews } from "../views/chosen";
import { leaderboardViews } from "../views/leaderboard";
import type { Expectation } from "../views/observed";
import { timelineOf } from "../views/timeline";
import { extentOf, type PanelSources } from "./panel-sources";
import type { EventPanelKind, Made } from "./panel-tasks";

export const VIEWS_PART = "views";
const FORECAST_PART = "forecast";

/** Something that is worked out for a panel, and kept. */
export interface PanelPart {
  name: string;
  /** It is worked out again when this changes. */
  madeFrom: unknown;
  /** Whether it runs a model, and so is refreshed less often. */
  isSlow?: boolean;
  make(): Promise<Made>;
}

export interface Means {
  db: PrismaClient;
  compute: Compute;
  /** In milliseconds. */
  now: number;
}

type PartsOf = (sources: PanelSources, means: Means) => PanelPart[] | Promise<PanelPart[]>;

const MINUTE_MS = 60_000;

const PARTS: Record<PanelKind, PartsOf> = {
  SUMMARY: eventParts,
  OBSERVED: eventParts,
  MARKS: eventParts,
  MAP: eventParts,
  ALARMS: alarmsParts,
  LEADERBOARD: leaderboardParts,
  RECORD: recordParts,
  QUESTION: questionParts,
};

/** A panel that cannot be worked out has one part, which fails with the reason. */
export async function partsOf(sources: PanelSources, means: Means): Promise<PanelPart[]> {
  const { obstacle, panel } = sources;
  try {
    if (obstacle) throw new InputError(obstacle);
    return await PARTS[panel.kind](sources, means);
  } catch (error) {
    return [{ name: VIEWS_PART, madeFrom: String(error), make: () => Promise.reject(error) }];
  }
}

/** The one part of a panel that the database alone gives. */
function viewsPart(madeFrom: unknown, views: () => Promise<View[]> | View[]): PanelPart[] {
  return [{ name: VIEWS_PART, madeFrom, make: async () => ({ value: { views: await views() } }) }];
}

/** Counts follow every append. The forecast that they are set against is a part of its own, and changes seldom. */
function eventParts({ panel, project, version, runIds, results }: PanelSources, means: Means): PanelPart[] {
  const { db, compute, now } = means;
  const extent = extentOf(version);
  if (!extent) return viewsPart(version.id, () => [note("The dataset has no events.")]);
  const timeline = timelineOf(extent, now, (panel.input as { by?: PeriodName }).by);
  const kind = panel.kind as EventPanelKind;
  const datasetVersionId = version.id;
  const requester = { userId: project.id };
  const forecastKey = results.find(({ part }) => part === FORECAST_PART)?.valueKey;
  const counts: PanelPart = {
    name: VIEWS_PART,
    madeFrom: [datasetVersionId, forecastKey, timeline.edges[0], timeline.isPresent && Math.floor(now / MINUTE_MS)],
    make: async () => {
      const where = { panelId_part: { panelId: panel.id, part: FORECAST_PART } };
      const stored = forecastKey ? await db.panelResult.findUnique({ where }) : null;
      const expectation = (stored?.value ?? undefined) as Expectation | undefined;
      return compute.run("eventPanel", { kind, datasetVersionId, timeline, expectation }, requester);
    },
  };
  if (kind !== "OBSERVED") return [counts];
  const { clock, unobserved } = summaryOf(version);
  // A forecast learns only from events before its origin. Appends seldom touch those, but files and corrections may.
  const isCorrection = version.change !== "APPENDED" || version.revisedEvents > 0;
  const past = [isCorrection && version.id, Math.round(50 * Math.log(extent.events)), clock, unobserved];
  const forecast: PanelPart = {
    name: FORECAST_PART,
    madeFrom: [timeline.edges.slice(timeline.origin), runIds, past],
    isSlow: true,
    make: () => compute.run("panelExpectation", { datasetVersionId, runIds, timeline }, requester),
  };
  return [counts, forecast];
}

/** Reading the alarms costs no more than asking whether they have changed. */
async function alarmsParts({ panel, project }: PanelSources, { db }: Means): Promise<PanelPart[]> {
  const views = await alarmsViews(db, { projectId: project.id, datasetId: panel.datasetId });
  return viewsPart(views, () => views);
}

async function leaderboardParts({ panel, project }: PanelSources, { db, now }: Means): Promise<PanelPart[]> {
  const { datasetId } = panel;
  const where = { datasetId, projectId: project.id, status: "SUCCEEDED", trashedAt: null } as const;
  const { metric } = panel.input as { metric?: string };
  const madeFrom = [await db.run.count({ where }), Math.floor(now / MINUTE_MS)];
  return viewsPart(madeFrom, () => leaderboardViews(db, project, datasetId, metric));
}

/** A forecast is scored once its period has passed, so a record moves with the clock as well as with the data. */
async function recordParts(
  { panel, project, version }: PanelSources,
  { db, compute, now }: Means,
): Promise<PanelPart[]> {
  const scheduleId = panel.scheduleId ?? "";
  const newest = await db.keptForecast.findFirst({
    where: { scheduleId },
    orderBy: { createdAt: "desc" },
    select: { id: true },
  });
  const make = () => compute.run("recordPanel", { scheduleId, show: panel.show }, { userId: project.id });
  return [{ name: VIEWS_PART, madeFrom: [newest, version.id, Math.floor(now / MINUTE_MS)], isSlow: true, make }];
}

function questionParts({ panel, project, version, runIds }: PanelSources, { db, compute, now }: Means): PanelPart[] {
  const { input, show } = panel;
  const question = panel.question ?? "";
  const readRun = () => db.run.findUniqueOrThrow({ where: { id: runIds[0] } });
  if (question === fitQuestion.name) {
    const make = async (): Promise<Made> => {
      const { report } = await readRun();
      return { value: chooseViews(viewsOf(question, fitAnswerOf(report as unknown as FitSummary)), show) };
    };
    return [{ name: VIEWS_PART, madeFrom: runIds, make }];
  }
  const { fitRequest, readsEvents } = findQuestion(question);
  const followsData = readsEvents && !fitRequest;
  const followsClock = Object.values(input ?? {})
    .flat()
    .includes("now");
  const make = async (): Promise<Made> => {
    // A question that reports on a fit is of that fit's own events.
    const datasetVersionId = fitRequest ? (await readRun()).datasetVersionId : version.id;
    return compute.run("questionPanel", { question, input, show, datasetVersionId, runIds }, { userId: project.id });
  };
  const madeFrom = [runIds, followsData && version.id, followsClock && Math.floor(now / MINUTE_MS)];
  return [{ name: VIEWS_PART, madeFrom, isSlow: true, make }];
}
