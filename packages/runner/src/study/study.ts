import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { availableParallelism } from "node:os";
import { checkWholeNumber, InputError, type JobControl } from "@aftershock/base";
import type { EventData, EventLog } from "@aftershock/events";
import {
  type CellRequest,
  cellKey,
  checkSomeFinished,
  combineStudies,
  dataDigest,
  fitCell,
  isFinishedCell,
  planStudy,
  type Study,
  type StudyCell,
  type StudyRequest,
  summarizeStudy,
} from "@aftershock/inference";
import { pluginsInEnvironment } from "@aftershock/questions/plugins/plugin-list";
import { hasOwnDefinitions } from "@aftershock/questions/plugins/register";
import { ProcessPool } from "../process-pool";
import { CellStore } from "./cell-store";

const MOST_JOBS = 256;

export interface StudyControl extends JobControl {
  /** How many fits run at once, each in a process of its own. By default one for each core. */
  jobs?: number;
  /** A folder that keeps each finished fit. A study with the same data, model, options and seed does not repeat it. */
  checkpoint?: string;
  /** Deletes this study's checkpoints once it has ended. */
  clearsCheckpoints?: boolean;
  /** Called before the fits begin, if some were found in `checkpoint`. */
  onResume?(kept: number, total: number): void;
}

/**
 * Fits every model with every seed to every data set, side by side, and gives means, deviations, ranks and paired
 * tests. `data` is one data set, or several by name. A fit that fails is reported, and the others go on.
 */
export async function study(
  data: EventLog | EventData | Record<string, EventLog | EventData>,
  request: StudyRequest,
  control: StudyControl = {},
): Promise<Study> {
  const { signal, onProgress, checkpoint } = control;
  checkWholeNumber("The number of fits at once", control.jobs, 1, MOST_JOBS);
  const plan = planStudy(request);
  const sets = namedData(data);
  const store = checkpoint === undefined ? undefined : await CellStore.open(checkpoint);
  const plugins = store ? await pluginDigest() : "";
  const tasks = sets.map(([, events]) => {
    const digest = store ? dataDigest(events) + plugins : "";
    return plan.cells.map((cell) => ({ data: events, request: cell, key: cellKey(digest, cell) }));
  });
  const all = tasks.flat();
  const cells = new Map<(typeof all)[number], StudyCell>();
  for (const task of all) {
    const kept = await store?.read(task.key);
    if (kept) cells.set(task, kept);
  }
  if (cells.size > 0) control.onResume?.(cells.size, all.length);

  const waiting = all.filter((task) => !cells.has(task));
  const fitter = fitterOf(Math.min(control.jobs ?? availableParallelism(), waiting.length), signal);
  const work = async (): Promise<void> => {
    for (let task = waiting.shift(); task; task = waiting.shift()) {
      const cell = await fitter.fit(task.data, task.request);
      if (isFinishedCell(cell)) await store?.write(task.key, cell);
      cells.set(task, cell);
      onProgress?.(cells.size, all.length);
    }
  };
  onProgress?.(cells.size, all.length);
  try {
    await Promise.all(Array.from({ length: fitter.size }, work));
  } finally {
    waiting.length = 0;
    fitter.close();
  }

  checkSomeFinished([...cells.values()]);
  const cellsOf = (set: number): StudyCell[] => tasks[set].map((task) => cells.get(task) as StudyCell);
  const result = combineStudies(sets.map(([name], set) => summarizeStudy(name, request, cellsOf(set))));
  if (control.clearsCheckpoints) for (const { key } of all) await store?.remove(key);
  return result;
}

function namedData(data: Parameters<typeof study>[0]): [string, EventData][] {
  const isLog = (value: object): value is EventLog => Array.isArray((value as EventLog).sequences);
  const isOne = isLog(data) || (data.log !== undefined && isLog(data.log));
  const sets = (isOne ? [["data", data]] : Object.entries(data)) as [string, EventLog | EventData][];
  if (sets.length === 0) throw new InputError("Give the study at least one data set.");
  return sets.map(([name, set]) => [name, isLog(set) ? { log: set } : { log: set.log, partition: set.partition }]);
}

/** So that the fits of a plug-in are not reused after its file has changed. */
async function pluginDigest(): Promise<string> {
  const files = await Promise.all(pluginsInEnvironment().map((file) => readFile(file).catch(() => file)));
  return files.map((text) => createHash("sha256").update(text).digest("hex")).join("");
}

interface Fitter {
  /** How many fits it takes at once. */
  size: number;
  fit(data: EventData, request: CellRequest): Promise<StudyCell>;
  close(): void;
}

/** Another process can load plug-in files, but cannot know what a program has registered in this one. */
function fitterOf(size: number, signal?: AbortSignal): Fitter {
  if (hasOwnDefinitions()) return { size: 1, fit: (data, request) => fitCell(data, request, { signal }), close() {} };
  const threads = process.env.AFTERSHOCK_THREADS ?? String(Math.max(1, Math.floor(availableParallelism() / size)));
  const pool = new ProcessPool({
    entry: "packages/runner/src/study/study-cell.entry.ts",
    env: { AFTERSHOCK_THREADS: threads },
    idleSeconds: 30,
    size,
  });
  return {
    size,
    fit: (data, request) =>
      pool.run<StudyCell>({ data, request }, { signal }).catch((error: Error) => {
        signal?.throwIfAborted();
        return { error: error.message };
      }),
    close: () => pool.close(new Error("The study has ended.")),
  };
}
