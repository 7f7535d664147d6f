import { useEffect, useRef } from "react";
import type { TypedDocumentNode } from "urql";
import { useStream } from "./use-stream";

/** The least time between two fetches, in milliseconds, however fast the changes come. */
const PACE = 500;

/** Calls `onChange` whenever a subscription reports a change to the thing with this id. With no id it rests. */
export function useLive<Data>(
  subscription: TypedDocumentNode<Data, { id: string }>,
  id: string | undefined,
  onChange: () => void,
): void {
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  useEffect(() => () => clearTimeout(timer.current), []);
  function report() {
    timer.current ??= setTimeout(() => {
      timer.current = undefined;
      onChange();
    }, PACE);
  }
  useStream(subscription, id ? { id } : undefined, { onData: report, onPoll: report, onBreak: report });
}
