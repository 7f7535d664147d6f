import type { Device, Status } from "@aftershock/store";
import { builder } from "../graphql/builder";

export const StatusType = builder.enumType("Status", {
  description: "How a run or other long work stands. The last three are final.",
  values: {
    QUEUED: { value: "QUEUED" as Status, description: "Accepted, and waiting for a worker." },
    RUNNING: { value: "RUNNING" as Status, description: "Under way." },
    SUCCEEDED: { value: "SUCCEEDED" as Status, description: "Ended with a result." },
    FAILED: { value: "FAILED" as Status, description: "Ended with an `error`." },
    CANCELLED: { value: "CANCELLED" as Status, description: "Stopped before its end." },
  },
});

export const DeviceType = builder.enumType("Device", {
  description: "The queue that work waits in.",
  values: {
    CPU: { value: "CPU" as Device, description: "Any worker." },
    GPU: { value: "GPU" as Device, description: "A worker with a GPU." },
  },
});
