import { InputError } from "@aftershock/base";
import { UNIT_MILLISECONDS } from "@aftershock/events";
import { findQuestion, parseInput, placeOnClock, viewsOf, warningsOf } from "@aftershock/questions";
import type { ForecastResult, Subject } from "@aftershock/questions/forecast/schema";
import { forecastRecordViews } from "@aftershock/questions/forecast-record/views";
import { warning } from "@aftershock/report";
import type { Workspace } from "../../compute/workspace";
import { answerWithinLimits, contextOf } from "../../questions/answer-task";
import { forecastRecordTask } from "../../schedules/record-task";
import { chooseViews, type PanelContent } from "../views/chosen";
import { mapViews } from "../views/map";
import { marksViews } from "../views/marks";
import { type Expectation, observedViews } from "../views/observed";
import { summaryViews } from "../views/summary";
import { longestPause, type Timeline } from "../views/timeline";

/** What a refresh gives. */
export interface Made<Value = unknown> {
  value: Value;
  longestPauseSeconds?: number;
  /** Of processor time, which leaves out the wait for a process and the reading of the events. */
  seconds?: number;
}

interface Asked {
  datasetVersionId: string;
  runIds: string[];
}

const EVENT_VIEWS = { SUMMARY: summaryViews, OBSERVED: observedViews, MARKS: marksViews, MAP: mapViews };
export type EventPanelKind = keyof typeof EVENT_VIEWS;

export async function eventPanelTask(
  request: { kind: EventPanelKind; datasetVersionId: string; timeline: Timeline; expectation?: Expectation },
  workspace: Workspace,
): Promise<Made<PanelContent>> {
  const log = await workspace.log(request.datasetVersionId);
  const before = process.cpuUsage();
  const views = EVENT_VIEWS[request.kind](log, request.timeline, request.expectation);
  const longestPauseSeconds = longestPause(log);
  return { value: { views }, longestPauseSeconds, seconds: secondsSince(before) };
}

export async function questionPanelTask(
  { question, input, show, ...asked }: Asked & { question: string; input: unknown; show: string[] },
  workspace: Workspace,
): Promise<Made<PanelContent>> {
  const log = await workspace.log(asked.datasetVersionId);
  const before = process.cpuUsage();
  const { result, warnings } = await answer(question, input, asked, workspace);
  const shown = findQuestion(question).abridge?.(result) ?? result;
  const views = [...viewsOf(question, shown), ...warnings.map(warning)];
  return { value: chooseViews(views, show), longestPauseSeconds: longestPause(log), seconds: secondsSince(before) };
}

export async function recordPanelTask(
  { scheduleId, show }: { scheduleId: string; show: string[] },
  workspace: Workspace,
): Promise<Made<PanelContent>> {
  const before = process.cpuUsage();
  const views = forecastRecordViews(await forecastRecordTask({ scheduleId }, workspace));
  return { value: chooseViews(views, show), seconds: secondsSince(before) };
}

/** Calendar periods are forecast together from the first one's start. Others are forecast each from its own. */
export async function expectationTask(
  { timeline: { edges, origin, by }, ...asked }: Asked & { timeline: Timeline },
  workspace: Workspace,
): Promise<Made<Expectation>> {
  const { clock } = await workspace.log(asked.datasetVersionId);
  const before = process.cpuUsage();
  const spans = edges.slice(origin + 1).map((to, index) => ({ from: edges[origin + index], to }));
  // An event that falls on an edge, as those with a date and no time do, belongs to the period that begins there.
  const lead = by && clock.kind === "date" ? 1000 / UNIT_MILLISECONDS[clock.unit] : (edges[1] - edges[0]) / 1e4;
  const expectation: Expectation = { periods: [], warnings: [] };
  for (const group of by ? [spans] : spans.map((span) => [span])) {
    const { from } = group[0];
    const input = { at: from - lead, horizon: group[group.length - 1].to - from, by, paths: 0 };
    const { result, warnings } = await answer("forecast", input, asked, workspace);
    const subject = wholeOf(result as ForecastResult);
    const counts = subject.periods ?? [subject];
    if (counts.length !== group.length) throw new InputError("The data's times are too coarse for these periods.");
    expectation.periods.push(...group.map((span, index) => ({ ...span, count: counts[index].count })));
    expectation.warnings = warnings;
  }
  return { value: expectation, seconds: secondsSince(before) };
}

function secondsSince(before: NodeJS.CpuUsage): number {
  return process.cpuUsage(before).user / 1e6;
}

function wholeOf({ total, forecasts }: ForecastResult): Subject {
  if (total || forecasts.length === 1) return total ?? forecasts[0];
  throw new InputError("The dataset's sequences share no clock, so there is no forecast of all together.");
}

async function answer(
  name: string,
  written: unknown,
  asked: Asked,
  workspace: Workspace,
): Promise<{ result: unknown; warnings: string[] }> {
  const question = findQuestion(name);
  const { clock } = await workspace.log(asked.datasetVersionId);
  const input = parseInput(question, placeOnClock(question, written, clock));
  const said: string[] = [];
  const warn = (message: string) => void said.push(message);
  const result = await answerWithinLimits(name, { ...contextOf({ ...asked, input, seed: 0 }, workspace), warn });
  return { result, warnings: [...new Set([...warningsOf(result), ...said])] };
}
