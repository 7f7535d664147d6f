import { useEffect, useEffectEvent, useRef } from "react";
import { refreshQueries } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { quietFor } from "../graphql/traffic";
import { useStream } from "../graphql/use-stream";

const DatasetUpdated = graphql(`subscription DatasetUpdated($id: ID!) { datasetUpdated(id: $id) { versionCount } }`);

const LOOK_EVERY_MS = 150;
/** After each step the page rests for this many times what the step took to load, and for at least a second. */
const REST_RATIO = 2;
const LEAST_REST_MS = 1000;

/**
 * Moves a page on to a dataset's newest version as events arrive. It takes a step only once the last has loaded, so a
 * fast feed cannot outrun a slow page, and none while a dialog is open. With no `shown` it rests.
 */
export function useGrowth(id: string, shown: number | undefined): void {
  const newest = useRef(0);
  const isFollowing = shown !== undefined;
  useStream(DatasetUpdated, isFollowing ? { id } : undefined, {
    isPatient: true,
    onData: ({ datasetUpdated }) => {
      newest.current = datasetUpdated.versionCount;
    },
    onPoll: () => {
      newest.current = Infinity;
    },
  });
  const isBehind = useEffectEvent(() => newest.current > (shown ?? Infinity));
  useEffect(() => {
    if (!isFollowing) return;
    let steppedAt = -Infinity;
    let restUntil: number | undefined = 0;
    const timer = setInterval(() => {
      const now = performance.now();
      if (quietFor() < LOOK_EVERY_MS) return;
      restUntil ??= now + Math.max(LEAST_REST_MS, REST_RATIO * (now - quietFor() - steppedAt));
      if (now < restUntil || !isBehind() || document.hidden || document.querySelector("dialog[open]")) return;
      steppedAt = now;
      restUntil = undefined;
      refreshQueries();
    }, LOOK_EVERY_MS);
    return () => clearInterval(timer);
  }, [isFollowing]);
}
