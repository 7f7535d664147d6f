import { taskQueue, workflowId } from "@aftershock/workflows";
import { Client, Connection, WorkflowNotFoundError } from "@temporalio/client";
import type { Logger } from "pino";
import type { Driver } from "../driver";
import { syncSchedules } from "./schedules";
import type { TemporalSettings } from "./settings";

const CALL_TIMEOUT_MS = 10_000;

export async function openConnection({ namespace, address, tls, apiKey }: TemporalSettings): Promise<Connection> {
  // gRPC would otherwise wait up to two minutes before it looks for a server that has come back.
  const channelArgs = { "grpc.max_reconnect_backoff_ms": 2000 };
  const connection = Connection.lazy({ address, tls: tls ?? false, apiKey, channelArgs });
  try {
    await connection.withDeadline(Date.now() + CALL_TIMEOUT_MS, () =>
      connection.workflowService.describeNamespace({ namespace }),
    );
    return connection;
  } catch (cause) {
    await connection.close();
    throw new Error(`Temporal at ${address} (namespace ${namespace}) cannot be used: ${(cause as Error).message}`, {
      cause,
    });
  }
}

export async function connectTemporal(settings: TemporalSettings, logger: Logger): Promise<Driver> {
  const connection = await openConnection(settings);
  const client = new Client({ connection, namespace: settings.namespace });
  const promptly = <Result>(call: () => Promise<Result>): Promise<Result> =>
    connection.withDeadline(Date.now() + CALL_TIMEOUT_MS, call);
  return {
    kind: "temporal",
    start: async (work) => {
      const options = { workflowId: workflowId(work), taskQueue: taskQueue("control"), args: [work.id] };
      await promptly(() => client.workflow.start(work.kind, { ...options, workflowIdConflictPolicy: "USE_EXISTING" }));
    },
    cancel: async (work) => {
      await promptly(() => client.workflow.getHandle(workflowId(work)).cancel()).catch((error) => {
        if (!(error instanceof WorkflowNotFoundError)) throw error;
      });
    },
    syncSchedules: (readActive) => promptly(() => syncSchedules(client, readActive)),
    serve: async (activities, queues, slots, stopping) => {
      const { serveTemporal } = await import("./serve");
      return serveTemporal(settings, logger, { activities, queues, slots, stopping });
    },
    close: () => connection.close(),
  };
}
