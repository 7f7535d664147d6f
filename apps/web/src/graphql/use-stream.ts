import { useEffect, useEffectEvent } from "react";
import type { AnyVariables, TypedDocumentNode } from "urql";
import { client } from "./client";
import { quietFor } from "./traffic";

/**
 * A browser keeps six connections to a server for all its tabs, and a stream holds one. So streams take turns at four
 * locks, of which those that every page has may use only one. Without a lock a page asks again and again instead.
 */
const LOCKS = { page: ["stream-1", "stream-2", "stream-3"], shell: ["stream-0"] };
const POLL_MS = { page: 1000, shell: 4000 };
const RECONNECT_MS = 2000;
const QUIET_MS = 1000;

export interface StreamOptions<Data> {
  onData: (data: Data) => void;
  /** There is no connection to spare, so the caller should ask by a query. */
  onPoll: () => void;
  /** The stream has broken or was refused. It is opened again shortly. */
  onBreak?: () => void;
  belongsTo?: keyof typeof LOCKS;
  /** Lets the page's own queries go first. */
  isPatient?: boolean;
  /** For a subscription with a heartbeat: after this long with no event, the stream counts as broken. */
  longestSilenceMs?: number;
}

/** Follows a subscription while the tab is in sight, until the server ends it. With no variables it rests. */
export function useStream<Data, Variables extends AnyVariables>(
  subscription: TypedDocumentNode<Data, Variables>,
  variables: Variables | undefined,
  options: StreamOptions<Data>,
): void {
  const latest = useEffectEvent(() => options);
  const key = JSON.stringify(variables);
  useEffect(() => {
    if (key === undefined) return;
    let following = new AbortController();
    const restart = () => {
      following.abort();
      following = new AbortController();
      if (!document.hidden) void follow(subscription, JSON.parse(key), () => latest(), following.signal);
    };
    restart();
    document.addEventListener("visibilitychange", restart);
    return () => {
      document.removeEventListener("visibilitychange", restart);
      following.abort();
    };
  }, [subscription, key]);
}

type Ending = "complete" | "broken";

async function follow<Data, Variables extends AnyVariables>(
  subscription: TypedDocumentNode<Data, Variables>,
  variables: Variables,
  options: () => StreamOptions<Data>,
  signal: AbortSignal,
): Promise<void> {
  const { belongsTo = "page", isPatient, longestSilenceMs } = options();
  const listen = () =>
    new Promise<Ending>((resolve) => {
      if (signal.aborted) return resolve("complete");
      let silence: ReturnType<typeof setTimeout> | undefined;
      const end = (ending: Ending) => {
        clearTimeout(silence);
        signal.removeEventListener("abort", stop);
        queueMicrotask(() => stream.unsubscribe());
        resolve(ending);
      };
      const stop = () => end("complete");
      const expectMore = () => {
        clearTimeout(silence);
        if (longestSilenceMs) silence = setTimeout(() => end("broken"), longestSilenceMs);
      };
      expectMore();
      signal.addEventListener("abort", stop);
      const stream = client.subscription(subscription, variables).subscribe(({ data, error, hasNext }) => {
        if (error) return end("broken");
        if (data) options().onData(data);
        if (hasNext) expectMore();
        else end("complete");
      });
    });
  while (isPatient && !signal.aborted && quietFor() < QUIET_MS) await pause(QUIET_MS / 4);
  while (!signal.aborted) {
    const ending = await withLock(belongsTo, listen);
    if (ending === "complete" || signal.aborted) return;
    if (ending === "broken") options().onBreak?.();
    else options().onPoll();
    await pause(ending === "broken" ? RECONNECT_MS : POLL_MS[belongsTo]);
  }
}

/** Undefined if no lock is free. Browsers have locks only for secure sites, and elsewhere only pages stream. */
async function withLock(owner: keyof typeof LOCKS, listen: () => Promise<Ending>): Promise<Ending | undefined> {
  if (!navigator.locks) return owner === "page" ? listen() : undefined;
  for (const name of LOCKS[owner]) {
    const ending = await navigator.locks.request(name, { ifAvailable: true }, async (lock) => lock && listen());
    if (ending) return ending;
  }
  return undefined;
}

function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
