import { useEffect, useEffectEvent } from "react";
import type { TypedDocumentNode } from "urql";
import { client } from "./client";

/** The least time between two fetches, in milliseconds, however fast the changes come. */
const PACE = 500;

/**
 * Calls `onChange` whenever a subscription reports a change to the thing with this id. With no id it rests. A tab out
 * of sight lets go of its stream, since a browser keeps only six connections to a server.
 */
export function useLive<Data>(
  subscription: TypedDocumentNode<Data, { id: string }>,
  id: string | undefined,
  onChange: () => void,
): void {
  const changed = useEffectEvent(onChange);
  useEffect(() => {
    if (!id) return;
    let timer: ReturnType<typeof setTimeout> | undefined;
    let stream: { unsubscribe(): void } | undefined;
    const report = () => {
      timer ??= setTimeout(() => {
        timer = undefined;
        changed();
      }, PACE);
    };
    const follow = () => {
      stream?.unsubscribe();
      stream = document.hidden ? undefined : client.subscription(subscription, { id }).subscribe(report);
    };
    follow();
    document.addEventListener("visibilitychange", follow);
    return () => {
      document.removeEventListener("visibilitychange", follow);
      stream?.unsubscribe();
      clearTimeout(timer);
    };
  }, [subscription, id]);
}
