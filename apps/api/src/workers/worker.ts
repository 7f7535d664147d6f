import { countQueues, isWorkerLive, type Worker } from "@aftershock/store";
import { builder } from "../graphql/builder";
import { connectionOf, pageArgs, paginateList } from "../graphql/connection";
import { loadLiveWorkers } from "../runs/run";
import { DeviceType } from "../runs/status";

const WorkerStateType = builder.enumType("WorkerState", {
  description: "Whether a worker can take work.",
  values: {
    CONNECTED: { description: "It reports every few seconds." },
    LOST: { description: "It fell silent without saying goodbye. Its work has gone to others." },
    STOPPED: { description: "It handed its work on and stopped." },
  },
});

const WorkerType = builder.objectRef<Worker>("Worker").implement({
  description: "A process that trains models and runs jobs. Workers serve every team.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "New each time that it starts." }),
    name: t.exposeString("name", { description: "By default, its host and process id." }),
    state: t.field({
      type: WorkerStateType,
      description: "Whether it can take work.",
      resolve: (worker) => (isWorkerLive(worker) ? "CONNECTED" : worker.stoppedAt ? "STOPPED" : "LOST"),
    }),
    devices: t.expose("devices", { type: [DeviceType], description: "The queues that it takes runs from." }),
    backend: t.exposeString("backend", { description: "Its back end: `gpu`, `tensorflow`, `native` or `wasm`." }),
    slots: t.exposeInt("slots", { description: "How many processes it runs at once for each of its queues." }),
    busy: t.exposeInt("busy", { description: "How many processes were at work when it last reported." }),
    version: t.exposeString("productVersion", { description: "Its release of Aftershock." }),
    startedAt: t.expose("startedAt", { type: "DateTime", description: "When it joined." }),
    lastSeenAt: t.expose("lastSeenAt", { type: "DateTime", description: "When it last reported." }),
  }),
});

interface Queue {
  name: string;
  queued: number;
  running: number;
  workers: Worker[];
}

const QueueType = builder.objectRef<Queue>("Queue").implement({
  description: "A line of work, counted over all teams.",
  fields: (t) => ({
    name: t.exposeString("name", { description: "`cpu` and `gpu` hold runs; `jobs` holds all other work." }),
    queued: t.exposeInt("queued", { description: "How many are waiting." }),
    running: t.exposeInt("running", { description: "How many are under way." }),
    workers: t.int({ description: "How many connected workers serve it.", resolve: ({ workers }) => workers.length }),
    slots: t.int({
      description: "How many processes those workers can run at once for it.",
      resolve: ({ workers }) => workers.reduce((sum, worker) => sum + worker.slots, 0),
    }),
  }),
});

const WorkerConnection = connectionOf(WorkerType);

builder.queryFields((t) => ({
  workers: t.field({
    type: WorkerConnection,
    access: "account",
    description: "The workers seen in the last week, the connected ones first and then by when they were last seen.",
    args: {
      connected: t.arg.boolean({ description: "Only those that are, or are not, connected." }),
      ...pageArgs(t.arg),
    },
    resolve: async (_, { connected, ...page }, { db }) => {
      const workers = await db.worker.findMany({ orderBy: { lastSeenAt: "desc" } });
      const live = workers.filter(isWorkerLive).sort((a, b) => a.name.localeCompare(b.name));
      const gone = workers.filter((worker) => !live.includes(worker));
      return paginateList([...(connected === false ? [] : live), ...(connected ? [] : gone)], page);
    },
  }),
  queues: t.field({
    type: [QueueType],
    access: "account",
    description: "The queues that workers take from.",
    resolve: async (_, __, context) => {
      const workers = await loadLiveWorkers(context);
      return (await countQueues(context.db)).map((queue) => ({
        ...queue,
        workers: workers.filter(({ devices }) => devices.includes(queue.device)),
      }));
    },
  }),
}));
