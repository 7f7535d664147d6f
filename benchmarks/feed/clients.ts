import { Agent } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { post } from "../api-load/load";

const APPEND = `mutation($datasetId: ID!, $events: [EventInput!]!, $key: String) {
  appendEvents(datasetId: $datasetId, events: $events, allNew: true, idempotencyKey: $key) {
    addedEvents version { id number eventCount } error { code message }
  }
}`;
const RETRY_MS = 100;

export const FIRST_TIME = Date.UTC(2024, 0, 1);
const MARKS = ["view", "click", "order"];

/** Events are a second apart, so an event's time tells which it is. */
export function eventNumbered(number: number): { time: string; mark: string } {
  return { time: new Date(FIRST_TIME + 1000 * number).toISOString(), mark: MARKS[number % MARKS.length] };
}

export interface Feed {
  url: string;
  token: string;
  datasetId: string;
  clients: number;
  /** The number of the first event. */
  first: number;
  events: number;
  /** Of all clients together. */
  perSecond: number;
  /** Whether to send an append again, under its key, if no server answers. */
  retries?: boolean;
}

/**
 * Each client sends its next event when that is due and its last has been answered. Nothing but the idempotency key
 * keeps a repeat from being stored again. Returns when each was sent and answered, in milliseconds.
 */
export async function sendEvents(feed: Feed): Promise<{ sentAt: number[]; answeredAt: number[] }> {
  const { url, token, datasetId, clients, first, events, perSecond } = feed;
  const agent = new Agent({ keepAlive: true });
  const sentAt = new Array<number>(events);
  const answeredAt = new Array<number>(events);
  const begun = performance.now();
  const client = async (own: number): Promise<void> => {
    for (let index = own; index < events; index += clients) {
      const early = begun + (1000 * index) / perSecond - performance.now();
      if (early > 1) await sleep(early);
      const variables = { datasetId, events: [eventNumbered(first + index)], key: `${datasetId} ${first + index}` };
      const body = JSON.stringify({ query: APPEND, variables });
      sentAt[index] = performance.now();
      for (;;) {
        const answer = await post(url, token, body, agent).catch(String);
        if (answer.includes('"addedEvents":1,')) break;
        if (!feed.retries) throw new Error(`An append failed: ${answer}`);
        await sleep(RETRY_MS);
      }
      answeredAt[index] = performance.now();
    }
  };
  await Promise.all(Array.from({ length: clients }, (_, own) => client(own))).finally(() => agent.destroy());
  return { sentAt, answeredAt };
}
