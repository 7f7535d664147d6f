import { datedMonitoring, monitor } from "@aftershock/changepoints/monitor";
import { defineRun, inOneCall } from "../steps";
import { monitorQuestion } from "./schema";

export const monitorRun = defineRun(
  monitorQuestion,
  inOneCall(async ({ input, events, onProgress }) => {
    const log = await events();
    return { result: datedMonitoring(await monitor(log, input, { onProgress }), log.clock) };
  }),
);
