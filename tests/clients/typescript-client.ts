import { once } from "node:events";
import { createServer, request } from "node:http";
import type { AddressInfo } from "node:net";
import { burstyCsv } from "@aftershock/cli/testing";
import { Client, type Dataset, graphql, type Run, WorkError } from "@aftershock/client";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";

const ENDLESS = { model: "hhp", options: { epochs: 5000, patience: 1000 } };

/** A way to the server on which the answers to the first `losses` requests that match are cut off. */
async function lossyProxy(url: string, matches: (accept: string) => boolean, losses: number): Promise<string> {
  let lost = 0;
  const proxy = createServer((incoming, outgoing) => {
    const isLost = matches(incoming.headers.accept ?? "") && lost++ < losses;
    const onward = request(url + incoming.url, { method: incoming.method, headers: incoming.headers }, (answer) => {
      outgoing.writeHead(answer.statusCode ?? 500, answer.headers);
      if (!isLost) answer.pipe(outgoing);
      else answer.once("data", (chunk) => outgoing.write(chunk.subarray(0, -1), () => outgoing.destroy()));
    });
    outgoing.once("close", () => onward.destroy());
    incoming.pipe(onward).on("error", () => {});
  }).listen(0, "127.0.0.1");
  await once(proxy, "listening");
  onTestFinished(() => proxy.close().closeAllConnections());
  return `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`;
}

export function describeTypeScriptClient(access: () => { url: string; token: string }): void {
  describe("the TypeScript client", () => {
    let client: Client;
    let projectId: string;
    let dataset: Dataset;
    let poisson: Run;

    beforeAll(async () => {
      client = new Client(access());
      projectId = (await client.createProject("TypeScript")).id;
      dataset = await client.uploadDataset(projectId, new File([burstyCsv(1, 300)], "bursts.csv"));
      poisson = await client.waitForRun((await client.startRun(dataset.id, { model: "poisson" })).id);
    });

    it("predicts and forecasts a Poisson process by its closed form", async () => {
      const [rate] = (poisson.parameters as { rates: number[] }).rates;
      const [next] = (await client.predict(poisson.id, { history: [{ time: 1 }, { time: 2 }] })).predictions;
      expect(next).toMatchObject({ from: 2, expectedWait: expect.closeTo(1 / rate, 3) });
      const [{ count }] = (await client.forecast(poisson.id, { horizon: 50, samples: 400 })).forecasts;
      expect(count.mean / (50 * rate)).toBeCloseTo(1, 1);
    });

    it("appends events and files, and downloads what it sent", async () => {
      const { id } = await client.uploadDataset(projectId, { name: "few.csv", content: "time\n1.5\n2.5" });
      expect(await client.appendEvents(id, [{ time: 2.5 }, { time: 3.25 }])).toMatchObject({
        addedEvents: 1,
        skippedEvents: 1,
      });
      expect((await client.appendFile(id, { name: "more.csv", content: "time\n4.75" })).version.number).toBe(3);
      const { downloadUrl } = (await client.getDataset(id)).version;
      // Only the path of an address is used, so that the token cannot be led to another host.
      const elsewhere = await lossyProxy(client.url, () => true, Infinity);
      const response = await client.download(downloadUrl.replace(client.url, elsewhere));
      expect(await response.text()).toBe("time\n1.5\n2.5\n3.25\n4.75\n");
      expect((await client.appendEvents(id, [{ time: 2.5 }], { allNew: true })).addedEvents).toBe(1);
      expect((await client.removeEvents(id, { start: 2, end: 3 })).removedEvents).toBe(2);
      expect((await client.revertDataset(id, 1)).version).toMatchObject({ number: 6, eventCount: 2 });
    });

    it("walks through every page of a list", async () => {
      const Events = graphql(`query Events($id: ID!, $after: String) {
        events(datasetVersionId: $id, first: 128, after: $after) { nodes { time } pageInfo { hasNextPage endCursor } }
      }`);
      const times = [];
      for await (const { time } of client.paginate(Events, { id: dataset.version.id })) times.push(time);
      expect(["time", ...times].join("\n")).toBe(burstyCsv(1, 300));
    });

    it("throws refusals with their codes", async () => {
      await expect(client.getRun("nothing")).rejects.toMatchObject({ code: "NOT_FOUND", field: "id" });
      await expect(client.waitForRun("nothing")).rejects.toMatchObject({ code: "NOT_FOUND" });
      await expect(client.startRun(dataset.id, { model: "none" })).rejects.toMatchObject({ code: "BAD_INPUT" });
      await expect(client.download("/downloads/runs/nothing/report.json")).rejects.toMatchObject({ code: "NOT_FOUND" });
      await expect(client.uploadDataset(projectId, { name: "empty.csv", content: "time\n" })).rejects.toThrow(
        WorkError,
      );
      const stranger = new Client({ url: client.url, token: "aft_unknown" });
      await expect(stranger.upload(projectId, "a.csv", "1")).rejects.toMatchObject({ code: "UNAUTHENTICATED" });
    });

    it("starts a run once when its answer is lost, and does not repeat a mutation that has no key", async () => {
      const through = async (): Promise<Client> =>
        new Client({ ...access(), url: await lossyProxy(client.url, () => true, 1) });
      const { id } = await (await through()).startRun(dataset.id, { model: "poisson", name: "lost-once" });
      await expect((await through()).createProject("lost-once")).rejects.toMatchObject({ code: "UNREACHABLE" });
      const { search } = await client.query(graphql(`{ search(text: "lost-once") { runs { id } projects { name } } }`));
      expect(search).toEqual({ runs: [{ id }], projects: [{ name: "lost-once" }] });
    });

    it("goes on waiting when its stream breaks", async () => {
      const url = await lossyProxy(client.url, (accept) => accept === "text/event-stream", 1);
      expect((await new Client({ ...access(), url }).waitForRun(poisson.id)).status).toBe("SUCCEEDED");
    });

    it("stops waiting on a signal, and reports a cancelled run", async () => {
      const { id } = await client.startRun(dataset.id, ENDLESS);
      const stop = new AbortController();
      const waiting = client.waitForRun(id, { signal: stop.signal, onUpdate: () => stop.abort() });
      await expect(waiting).rejects.toMatchObject({ name: "AbortError" });
      await client.cancelRun(id);
      await expect(client.waitForRun(id)).rejects.toMatchObject({ work: { status: "CANCELLED" } });
    });
  });
}
