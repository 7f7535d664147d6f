import { loadPlugins } from "@aftershock/questions/plugins/load";
import { sliceTask } from "../changepoints/slice-task";
import { attributesTask, setCovariatesTask } from "../covariates/tasks";
import {
  eventPanelTask,
  expectationTask,
  questionPanelTask,
  recordPanelTask,
} from "../dashboards/refreshing/panel-tasks";
import { appendEventsTask } from "../datasets/append-task";
import { removeEventsTask, revertTask, setCalendarTask } from "../datasets/correction-tasks";
import { feedTask } from "../datasets/feed-task";
import { importTask, previewTask } from "../datasets/import-tasks";
import { readLinesTask } from "../datasets/read-lines-task";
import { endsTask, eventsTask, exportTask, sequencesTask, viewTask } from "../datasets/view-tasks";
import * as explain from "../explanations/explain-tasks";
import { checkMonitorTask } from "../monitors/check-task";
import { answerTask } from "../questions/answer-task";
import { intensityTask, predictTask } from "../runs/model-tasks";
import { forecastRecordTask } from "../schedules/record-task";
import type { Workspace } from "./workspace";

export type Lane = "prediction" | "view" | "bulk" | "feed" | "monitor" | "panel" | "slowPanel";

interface Task {
  lane: Lane;
  /** Its input and result cross between processes by structured clone. It must not import the GraphQL schema. */
  run(input: never, workspace: Workspace): Promise<unknown>;
}

/** Everything that reads events or runs a model for the API. A new task is one line here. */
export const TASKS = {
  preview: { lane: "view", run: previewTask },
  import: { lane: "bulk", run: importTask },
  appendEvents: { lane: "bulk", run: appendEventsTask },
  feed: { lane: "feed", run: feedTask },
  readLines: { lane: "view", run: readLinesTask },
  removeEvents: { lane: "bulk", run: removeEventsTask },
  revert: { lane: "bulk", run: revertTask },
  setCalendar: { lane: "bulk", run: setCalendarTask },
  setCovariates: { lane: "bulk", run: setCovariatesTask },
  attributes: { lane: "view", run: attributesTask },
  slice: { lane: "bulk", run: sliceTask },
  export: { lane: "bulk", run: exportTask },
  view: { lane: "view", run: viewTask },
  ends: { lane: "view", run: endsTask },
  sequences: { lane: "view", run: sequencesTask },
  events: { lane: "view", run: eventsTask },
  forecastRecord: { lane: "view", run: forecastRecordTask },
  answer: { lane: "view", run: answerTask },
  answerPrediction: { lane: "prediction", run: answerTask },
  predict: { lane: "prediction", run: predictTask },
  intensity: { lane: "view", run: intensityTask },
  explainedRange: { lane: "view", run: explain.rangeTask },
  explainedEvents: { lane: "view", run: explain.explainedEventsTask },
  explainedCurve: { lane: "view", run: explain.curveTask },
  groupInfluence: { lane: "view", run: explain.groupTask },
  attribution: { lane: "view", run: explain.attributionTask },
  coupling: { lane: "view", run: explain.couplingTask },
  influenceByMark: { lane: "bulk", run: explain.influenceByMarkTask },
  decluster: { lane: "bulk", run: explain.declusterTask },
  checkMonitor: { lane: "monitor", run: checkMonitorTask },
  eventPanel: { lane: "panel", run: eventPanelTask },
  panelExpectation: { lane: "slowPanel", run: expectationTask },
  recordPanel: { lane: "slowPanel", run: recordPanelTask },
  questionPanel: { lane: "slowPanel", run: questionPanelTask },
} satisfies Record<string, Task>;

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]["run"]>[0];
export type TaskResult<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]["run"]>>;

export async function runTask<Name extends TaskName>(
  name: Name,
  input: TaskInput<Name>,
  workspace: Workspace,
): Promise<TaskResult<Name>> {
  await loadPlugins();
  return TASKS[name].run(input as never, workspace) as Promise<TaskResult<Name>>;
}
