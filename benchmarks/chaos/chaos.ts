import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { Random } from "@aftershock/base";
import { burstyCsv, eventually } from "@aftershock/cli/testing";
import { UNFINISHED } from "@aftershock/store";
import { type Deployment, deploy, PARTS, type Part } from "./deployment";

/** The stream is a little faster than the worker, so that most kills fall on a fit that is under way. */
const FIT = { model: "rmtpp", seed: 1, options: { epochs: 40, patience: 40, width: 8 } };
const SUBMIT_EVERY_MS = 400;
const LONGEST_QUEUE = 6;

export interface ChaosPlan {
  seed: number;
  /** Each part is killed once in a round, in a random order. */
  rounds: number;
  log?(message: string): void;
}

export interface ChaosReport {
  kills: Record<Part, number>;
  accepted: number;
  /** Submissions that had to be sent more than once, under one idempotency key. */
  resent: number;
  /** Runs that more than one try went into. */
  resumed: number;
  /** Accepted runs that are missing or did not succeed. */
  lost: number;
  /** Runs beyond one for each submission. */
  doubled: number;
  /** Runs whose metrics or learning curve differ from those of an undisturbed run. */
  altered: number;
  seconds: number;
}

/** Submits the same seeded fit over and over while killing the parts of a deployment, and then counts the damage. */
export async function runChaos({ seed, rounds, log }: ChaosPlan): Promise<ChaosReport> {
  const deployment = await deploy();
  const { session, store } = deployment;
  try {
    const projectId = await session.mutate("createProject", { name: "Chaos" }, "project");
    const datasetId = await session.addDataset(projectId, burstyCsv(seed, 600));
    const { id: referenceId } = await session.ended(
      "run",
      await session.mutate("startRun", { datasetId, ...FIT }, "run"),
    );

    const begunAt = performance.now();
    const accepted: string[] = [];
    let resent = 0;
    let kills: ChaosReport["kills"] | undefined;
    const countUnfinished = (): Promise<number> => store.db.run.count({ where: UNFINISHED });
    const submit = async (): Promise<void> => {
      while (!kills) {
        const name = `submission ${accepted.length}`;
        let sends = 0;
        const send = (): Promise<string | null> => {
          sends++;
          return session.mutate("startRun", { datasetId, ...FIT, name, idempotencyKey: name }, "run").catch(() => null);
        };
        accepted.push(await eventually(`${name} to be accepted`, send));
        if (sends > 1) resent++;
        do await sleep(SUBMIT_EVERY_MS);
        while (!kills && (await countUnfinished().catch(() => 0)) >= LONGEST_QUEUE);
      }
    };
    const killing = killAtRandom(deployment, new Random(seed), rounds, () => accepted.length, log).then((counts) => {
      kills = counts;
      return counts;
    });
    const [counts] = await Promise.all([killing, submit()]);
    await eventually("the queue to empty", async () => (await countUnfinished().catch(() => 1)) === 0, 600);

    const epochs = { omit: { runId: true }, orderBy: { step: "asc" } } as const;
    const all = await store.db.run.findMany({
      select: { id: true, status: true, attempt: true, metrics: true, epochs },
    });
    const reference = all.find(({ id }) => id === referenceId);
    const runs = all.filter((run) => run !== reference);
    const succeeded = runs.filter(({ status }) => status === "SUCCEEDED");
    return {
      kills: counts,
      accepted: accepted.length,
      resent,
      resumed: runs.filter(({ attempt }) => attempt > 1).length,
      lost: accepted.filter((id) => !succeeded.some((run) => run.id === id)).length,
      doubled: runs.filter(({ id }) => !accepted.includes(id)).length,
      altered: succeeded.filter(
        (run) => !isDeepStrictEqual([run.metrics, run.epochs], [reference?.metrics, reference?.epochs]),
      ).length,
      seconds: (performance.now() - begunAt) / 1000,
    };
  } finally {
    await deployment.close();
  }
}

/** Each kill waits for one more accepted submission, so that it falls on a stream and not on a standstill. */
async function killAtRandom(
  deployment: Deployment,
  random: Random,
  rounds: number,
  countAccepted: () => number,
  log?: (message: string) => void,
): Promise<ChaosReport["kills"]> {
  const kills = { api: 0, temporal: 0, postgres: 0, worker: 0 };
  for (let round = 0; round < rounds; round++) {
    for (const part of random.shuffle([...PARTS])) {
      const before = countAccepted();
      await eventually("the stream to go on", () => countAccepted() > before, 600);
      await sleep(4000 * random.uniform());
      await eventually(`${part} to be up`, () => deployment.kill(part));
      kills[part]++;
      log?.(`Round ${round + 1}: killed ${part}, with ${countAccepted()} runs accepted.`);
    }
  }
  return kills;
}
