import { Random } from "@aftershock/base";
import { burstyCsv, burstyTimes, eventually } from "@aftershock/cli/testing";
import { UNFINISHED } from "@aftershock/store";
import { expect, test } from "vitest";
import type { Installation } from "./installation";

interface Firing {
  id: string;
  manual: boolean;
  status: string;
  outcome: string;
  message: string;
  candidateScore: number;
  currentScore: number;
  scoredEvents: number;
  jobs: { kind: string; status: string; run: { model: string } | null }[];
}

const FIRING =
  "id manual status outcome message candidateScore currentScore scoredEvents jobs { kind status run { model } }";

/** They need a running worker. */
export function scheduleScenarios(installation: () => Installation): void {
  const endedFiring = (scheduleId: string, matches: (firing: Firing, index: number) => boolean): Promise<Firing> =>
    eventually("a firing to end", async () => {
      const query = `{ firings(scheduleId: "${scheduleId}", direction: ASC) { nodes { ${FIRING} } } }`;
      const found = (await installation().session.call<{ nodes: Firing[] }>(query)).nodes.find(matches);
      return found && !/QUEUED|RUNNING/.test(found.status) && found;
    });
  const runNow = async (scheduleId: string): Promise<Firing> => {
    const firingId = await installation().session.mutate("runScheduleNow", { id: scheduleId }, "firing");
    return endedFiring(scheduleId, ({ id }) => id === firingId);
  };
  const append = (datasetId: string, times: number[]): Promise<string> =>
    installation().session.mutate("appendEvents", { datasetId, events: times.map((time) => ({ time })) }, "version");
  const posted = async (subjectId: string, action: string): Promise<unknown[]> =>
    (await installation().store.db.activity.findMany({ where: { subjectId, action } })).map(({ detail }) => detail);

  test("a schedule promotes a better model, keeps out a worse one, and follows a rollback", async () => {
    const { session, store, projectId, startRun } = installation();
    const datasetId = await session.addDataset(projectId, burstyCsv(2, 500));
    const second = burstyTimes(3, 400, burstyTimes(2, 500)[499]);
    const { id: runId } = await session.ended("run", await startRun({ datasetId, model: "poisson" }));
    const namedModelId = await session.mutate("createNamedModel", { projectId, name: "Bursts", runId }, "namedModel");
    const current = (): Promise<object> =>
      session.read("namedModel", namedModelId, "versionCount current { number run { model } }");

    await append(datasetId, second);
    const tasks = { retrain: { model: "hawkes" }, forecast: { horizon: 5, samples: 50 } };
    const id = await session.mutate(
      "createSchedule",
      { datasetId, namedModelId, intervalSeconds: 5, ...tasks },
      "schedule",
    );
    const promotion = await endedFiring(id, (_, index) => index === 0);
    expect(promotion).toMatchObject({ manual: false, outcome: "PROMOTED", scoredEvents: 120 });
    expect(promotion.candidateScore).toBeGreaterThan(promotion.currentScore + 0.3);
    expect(promotion.jobs).toEqual([
      { kind: "evaluate", status: "SUCCEEDED", run: { model: "poisson" } },
      { kind: "forecast", status: "SUCCEEDED", run: { model: "hawkes" } },
    ]);
    expect(await current()).toEqual({ versionCount: 2, current: { number: 2, run: { model: "hawkes" } } });
    expect(await posted(namedModelId, "namedModel.promoted")).toEqual([promotion.message]);

    await session.mutate("updateSchedule", { id, paused: true }, "schedule");
    await eventually("the schedule to be at rest", async () => !(await store.db.firing.count({ where: UNFINISHED })));
    // After a few such firings the message goes on to say that the feed may have stopped.
    const unchanged = expect.stringMatching(/^Nothing has changed since version 2\./);
    expect(await runNow(id)).toMatchObject({ outcome: "SKIPPED", message: unchanged });

    await session.mutate("updateSchedule", { id, retrain: { model: "poisson" } }, "schedule");
    await append(datasetId, burstyTimes(4, 400, second[399]));
    const refusal = await runNow(id);
    expect(refusal).toMatchObject({ manual: true, outcome: "KEPT" });
    expect(refusal.candidateScore).toBeLessThan(refusal.currentScore);
    expect(await current()).toEqual({ versionCount: 3, current: { number: 2, run: { model: "hawkes" } } });

    await session.mutate("rollBackNamedModel", { id: namedModelId }, "namedModel");
    expect(await runNow(id)).toMatchObject({
      outcome: "REFRESHED",
      jobs: [{ kind: "forecast", run: { model: "poisson" } }],
    });
    expect(await current()).toEqual({ versionCount: 3, current: { number: 1, run: { model: "poisson" } } });
  });

  test("a schedule posts a new change point once, and posts its failure", async () => {
    const { session, projectId } = installation();
    const random = new Random(1);
    let now = 0;
    const draw = (count: number, rate: number): number[] =>
      Array.from({ length: count }, () => {
        now += random.exponential() / rate;
        return now;
      });
    const datasetId = await session.addDataset(projectId, ["time", ...draw(200, 1)].join("\n"));
    const changePoints = { method: "poisson", falseAlarmRate: 0.001 };
    const id = await session.mutate(
      "createSchedule",
      { datasetId, cron: "@yearly", paused: true, changePoints },
      "schedule",
    );
    expect(await runNow(id)).toMatchObject({
      outcome: "REFRESHED",
      jobs: [{ kind: "changepoints", status: "SUCCEEDED" }],
    });
    expect(await posted(id, "schedule.foundChange")).toEqual([]);

    const changedAt = now;
    for (let round = 0; round < 2; round++) {
      await append(datasetId, draw(150, 8));
      expect(await runNow(id)).toMatchObject({ outcome: "REFRESHED" });
    }
    const news = await posted(id, "schedule.foundChange");
    expect(news).toHaveLength(1);
    expect(Math.abs(Number(/\d+(\.\d+)?/.exec(String(news[0]))?.[0]) - changedAt)).toBeLessThan(5);

    await session.mutate("trashDataset", { id: datasetId }, "dataset");
    const failure = await runNow(id);
    expect(failure).toMatchObject({ status: "FAILED", message: expect.stringMatching(/in the trash/) });
    expect(await posted(id, "schedule.failed")).toEqual([failure.message]);
  });

  test("firings never overlap, and cancelling the candidate's run ends one", async () => {
    const { session, datasetId } = installation();
    const retrain = { model: "poisson", device: "GPU" };
    const id = await session.mutate(
      "createSchedule",
      { datasetId, cron: "@yearly", paused: true, retrain },
      "schedule",
    );
    await session.mutate("runScheduleNow", { id }, "firing");
    const { id: runId } = await eventually("the candidate's run", async () => {
      const { lastFiring } = await session.read<{ lastFiring: { run: { id: string } | null } }>(
        "schedule",
        id,
        "lastFiring { run { id } }",
      );
      return lastFiring.run;
    });
    await expect(session.mutate("runScheduleNow", { id }, "firing")).rejects.toThrow(/never overlap/);
    await session.mutate("cancelRun", { id: runId }, "run");
    expect(await endedFiring(id, () => true)).toMatchObject({ status: "CANCELLED" });
  });
}
