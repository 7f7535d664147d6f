import { useCallback, useEffect, useState } from "react";
import { type AnyVariables, type CombinedError, type TypedDocumentNode, useQuery } from "urql";
import { toastError } from "../ui/toast";
import type { QuerySource } from "./show-query";

export interface DataResult<Data> {
  /** While new variables are being fetched, this is still the answer to the old ones. */
  data?: Data;
  error?: CombinedError;
  fetching: boolean;
  /** Whether the last request did not reach the server. */
  isCutOff: boolean;
  refresh: () => void;
  source: QuerySource;
}

export interface DataOptions<Data> {
  pause?: boolean;
  /** The answer never changes, so it is fetched once: aggregates of a dataset version, results of a finished run. */
  immutable?: boolean;
  /** The answer is fetched again every few seconds, for as long as this holds and the tab is in sight. */
  pollWhile?: (data: Data) => boolean;
}

const POLL_MILLISECONDS = 2000;
const IMMUTABLE = { immutable: true, requestPolicy: "cache-first" } as const;

/** The answer to a query. Show it with `Loaded`. While the server is away, it keeps the last answer and asks again. */
export function useData<Data, Variables extends AnyVariables>(
  document: TypedDocumentNode<Data, Variables>,
  variables: Variables,
  { pause, immutable, pollWhile }: DataOptions<Data> = {},
): DataResult<Data> {
  const context = immutable ? IMMUTABLE : undefined;
  const [{ data: latest, error, fetching, operation }, execute] = useQuery<Data>({
    query: document,
    variables,
    pause,
    context,
  });
  const refresh = useCallback(() => execute({ requestPolicy: "network-only" }), [execute]);
  const [last, setLast] = useState<{ key?: number; data?: Data }>({});
  if (latest && latest !== last.data) setLast({ key: operation?.key, data: latest });
  const isCutOff = Boolean(error?.networkError);
  const data = isCutOff && last.key === operation?.key ? last.data : latest;
  const isStale = isCutOff && data !== undefined;
  useEffect(() => {
    if (isStale) toastError("The server cannot be reached. This page will catch up when it is back.");
  }, [isStale]);
  const polling = (isCutOff || Boolean(data && pollWhile?.(data))) && !fetching && !pause;
  useEffect(() => {
    if (!polling) return;
    const timer = setInterval(() => window.document.hidden || refresh(), POLL_MILLISECONDS);
    return () => clearInterval(timer);
  }, [polling, refresh]);
  return { data, error: isStale ? undefined : error, fetching, isCutOff, refresh, source: { document, variables } };
}
