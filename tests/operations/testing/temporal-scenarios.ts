import { eventually } from "@aftershock/cli/testing";
import { runningTemporalAddress } from "@aftershock/services";
import { Client, Connection, type ScheduleDescription } from "@temporalio/client";
import { afterAll, beforeAll, expect, test } from "vitest";
import type { Installation } from "./installation";

/** What only Temporal has: its own timers, and the histories that the other scenarios have left. */
export function temporalScenarios(installation: () => Installation): void {
  let client: Client;
  beforeAll(async () => {
    const address = await runningTemporalAddress(installation().server.dataDir);
    client = new Client({ connection: await Connection.connect({ address }) });
  });
  afterAll(() => client?.connection.close());

  test("Temporal's timer is due just when the API says, in the schedule's zone, and goes when it is paused", async () => {
    const { session, datasetId } = installation();
    // Far off, so that no time falls between the two readings. Either of the two day fields may match.
    const month = ((new Date().getUTCMonth() + 6) % 12) + 1;
    const timing = { cron: `30 4 1,15 ${month} SUN`, timeZone: "Australia/Adelaide" };
    const id = await session.mutate("createSchedule", { datasetId, ...timing, changePoints: {} }, "schedule");
    const describe = (): Promise<ScheduleDescription | undefined> =>
      client.schedule
        .getHandle(`aftershock-schedule-${id}-1`)
        .describe()
        .catch(() => undefined);
    const { info } = await eventually("the timer", describe);
    const nextFirings = info.nextActionTimes.map((time) => time.toISOString());
    expect(await session.read("schedule", id, "nextFirings(count: 10)")).toEqual({ nextFirings });
    await session.mutate("updateSchedule", { id, paused: true }, "schedule");
    await eventually("the timer to go", async () => !(await describe()));
  });

  test("histories stay short however many epochs and tries a run takes, and no workflow fails", async () => {
    const types = new Set<string>();
    for await (const { type, workflowId, runId, status } of client.workflow.list()) {
      types.add(type);
      expect(status.name).not.toBe("FAILED");
      if (type !== "run") continue;
      const { events } = await client.workflow.getHandle(workflowId, runId).fetchHistory();
      // A workflow task that a dead or frozen worker had is tried again, which adds a few events.
      expect(events?.length).toBeLessThan(50);
    }
    expect([...types].sort()).toEqual(["firing", "job", "run", "scheduleDue", "sweep"]);
  });
}
