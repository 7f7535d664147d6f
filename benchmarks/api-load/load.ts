import { Agent, request } from "node:http";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { Random } from "@aftershock/base";
import type { DashboardQuery } from "./dashboard";
import type { Place } from "./history";

export interface Target {
  url: string;
  /** One client for each. */
  tokens: string[];
  places: Place[];
  queries: DashboardQuery[];
}

export interface Load {
  requests: number;
  perSecond: number;
  errors: number;
  /** In milliseconds. */
  p50: number;
  p95: number;
  p99: number;
  p95ByQuery: Record<string, number>;
}

/** Each client asks a random query about a random place, reads the answer, and pauses for a random time of this mean. */
export async function applyLoad(
  { url, tokens, places, queries }: Target,
  seconds: number,
  meanPauseMs: number,
): Promise<Load> {
  const agent = new Agent({ keepAlive: true });
  const latencies = queries.map((): number[] => []);
  const end = performance.now() + seconds * 1000;
  let errors = 0;
  const act = async (token: string, seed: number): Promise<void> => {
    const random = new Random(seed);
    const pick = (count: number): number => Math.floor(random.uniform() * count);
    for (;;) {
      if (meanPauseMs > 0) await sleep(Math.min(random.exponential() * meanPauseMs, end - performance.now() + 1));
      const began = performance.now();
      if (began >= end) return;
      const query = pick(queries.length);
      const answer = await post(url, token, queries[query].body(places[pick(places.length)]), agent).catch(String);
      latencies[query].push(performance.now() - began);
      if (!answer.startsWith('{"data":{') || answer.includes('"errors":[')) errors++;
    }
  };
  await Promise.all(tokens.map(act));
  agent.destroy();
  const all = latencies.flat();
  return {
    requests: all.length,
    perSecond: all.length / seconds,
    errors,
    p50: percentile(all, 0.5),
    p95: percentile(all, 0.95),
    p99: percentile(all, 0.99),
    p95ByQuery: Object.fromEntries(queries.map(({ title }, index) => [title, percentile(latencies[index], 0.95)])),
  };
}

/** `node:http` takes far less processor time than `fetch`, and the clients share the machine with the server. */
export function post(url: string, token: string, body: string, agent: Agent): Promise<string> {
  const headers = { authorization: `Bearer ${token}`, "content-type": "application/json" };
  return new Promise((resolve, reject) => {
    request(`${url}/graphql`, { method: "POST", headers, agent }, (response) => resolve(text(response)))
      .on("error", reject)
      .end(body);
  });
}

export function percentile(values: number[], level: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(level * values.length) - 1];
}
