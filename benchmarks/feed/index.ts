import { mkdtemp, rm } from "node:fs/promises";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { startTestServer } from "@aftershock/cli/testing";
import { Client } from "@aftershock/client";
import { percentile } from "../api-load/load";
import { type BenchmarkContext, type BenchmarkResult, markdownTable } from "../benchmark";
import { eventNumbered, type Feed, FIRST_TIME, sendEvents } from "./clients";

const WARM_UP = 2000;
const EVENTS_PER_KILL = 2000;

/** Flags: `--base` (the events that the dataset begins with), `--events`, `--rate`, `--clients` and `--kills`. */
export async function run({ flags, log }: BenchmarkContext): Promise<BenchmarkResult> {
  const base = Number(flags.base ?? 1_000_000);
  const events = Number(flags.events ?? 100_000);
  const perSecond = Number(flags.rate ?? 500);
  const clients = Number(flags.clients ?? 8);
  const kills = Number(flags.kills ?? 3);
  const dataDir = await mkdtemp(join(tmpdir(), "aftershock-feed-"));
  let server = await startTestServer({ dataDir });
  try {
    const { url } = server;
    const { token } = await server.addUser("feed@example.org");
    const client = new Client({ url, token });
    log(`Importing ${base} events`);
    const rows = Array.from({ length: base }, (_, number) => Object.values(eventNumbered(number)).join());
    const file = { name: "feed.csv", content: `time,mark\n${rows.splice(0).join("\n")}\n` };
    const { id: datasetId } = await client.uploadDataset((await client.createProject("Feed")).id, file);
    let sent = base;
    const send = (count: number, more: Partial<Feed> = {}) => {
      sent += count;
      return sendEvents({ url, token, datasetId, clients, perSecond, first: sent - count, events: count, ...more });
    };
    const { sentAt, answeredAt } = await send(1);
    const firstMs = answeredAt[0] - sentAt[0];
    await send(WARM_UP);

    log(`Appending ${events} events`);
    const busyBefore = busyMilliseconds();
    const timed = await send(events);
    const cpuMs = (busyMilliseconds() - busyBefore) / events;
    const tenth = Math.ceil(events / 10);
    const stretches = [
      { name: "First tenth", ...summarize(timed, 0, tenth) },
      { name: "Last tenth", ...summarize(timed, events - tenth, events) },
      { name: "All", ...summarize(timed, 0, events) },
    ];
    for (let kill = 0; kill < kills; kill++) {
      log("Killing the server");
      const feeding = send(EVENTS_PER_KILL, { retries: true });
      await sleep((500 * EVENTS_PER_KILL) / perSecond);
      await server.process.stop("SIGKILL");
      server = await startTestServer({ dataDir, args: ["--port", new URL(url).port] });
      await feeding;
    }
    const { lost, doubled } = await audit(client, datasetId, sent);
    const { datasetVersions } = await client.query<{ datasetVersions: { totalCount: number } }>(
      `{ datasetVersions(datasetId: "${datasetId}") { totalCount } }`,
    );
    const listed = datasetVersions.totalCount;
    const machine = `${availableParallelism()} cores of ${cpus()[0].model.trim()}, Node ${process.versions.node}`;
    const count = (value: number): string => Math.round(value).toLocaleString("en-US");
    const table = markdownTable(
      ["Appends", "A second", "p50 (ms)", "p95 (ms)", "p99 (ms)"],
      stretches.map(({ name, rate, p50, p95, p99 }) => [
        name,
        count(rate),
        ...[p50, p95, p99].map((ms) => ms.toFixed(1)),
      ]),
    );
    const caption = [
      `${count(events)} appends onto ${count(base)} events from ${clients} clients at ${perSecond} a second, on ${machine}.`,
      `The whole machine spent ${cpuMs.toFixed(1)} ms of processor time on each. The very first append took ${count(firstMs)} ms.`,
      `After ${count(kills * EVENTS_PER_KILL)} more with ${kills} kills, ${lost} events were lost and ${doubled} doubled, and ${listed} versions were listed.`,
    ];
    return {
      json: { base, events, perSecond, clients, kills, machine, stretches, cpuMs, firstMs, lost, doubled, listed },
      markdown: `${table}\n\n${caption.join("\n")}`,
    };
  } finally {
    await server.stop();
    await rm(dataDir, { recursive: true, force: true });
  }
}

function summarize({ sentAt, answeredAt }: Awaited<ReturnType<typeof sendEvents>>, from: number, to: number) {
  const waits = sentAt.slice(from, to).map((time, index) => answeredAt[from + index] - time);
  const [p50, p95, p99] = [0.5, 0.95, 0.99].map((level) => percentile(waits, level));
  return { rate: (1000 * (to - from)) / (answeredAt[to - 1] - sentAt[from]), p50, p95, p99 };
}

function busyMilliseconds(): number {
  return cpus().reduce((sum, { times }) => sum + times.user + times.nice + times.sys + times.irq, 0);
}

/** Looks in an export for each of the events that were sent. */
async function audit(client: Client, datasetId: string, sent: number): Promise<{ lost: number; doubled: number }> {
  const { version } = await client.getDataset(datasetId);
  const copies = new Uint8Array(sent);
  for (const [time] of (await (await client.download(version.downloadUrl)).text()).matchAll(/\d{4}-[\d-]+T[\d:.]+Z/g)) {
    copies[Math.round((Date.parse(time) - FIRST_TIME) / 1000)]++;
  }
  return { lost: copies.filter((count) => count === 0).length, doubled: copies.filter((count) => count > 1).length };
}
