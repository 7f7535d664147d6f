import { useCallback, useEffect } from "react";
import { type AnyVariables, type CombinedError, type TypedDocumentNode, useQuery } from "urql";
import type { QuerySource } from "./show-query";

export interface DataResult<Data> {
  /** While new variables are being fetched, this is still the answer to the old ones. */
  data?: Data;
  error?: CombinedError;
  fetching: boolean;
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

/** The answer to a query. Show it with `Loaded`. */
export function useData<Data, Variables extends AnyVariables>(
  document: TypedDocumentNode<Data, Variables>,
  variables: Variables,
  { pause, immutable, pollWhile }: DataOptions<Data> = {},
): DataResult<Data> {
  const context = immutable ? IMMUTABLE : undefined;
  const [{ data, error, fetching }, execute] = useQuery<Data>({ query: document, variables, pause, context });
  const refresh = useCallback(() => execute({ requestPolicy: "network-only" }), [execute]);
  const polling = Boolean(data && pollWhile?.(data)) && !fetching && !pause;
  useEffect(() => {
    if (!polling) return;
    const timer = setInterval(() => window.document.hidden || refresh(), POLL_MILLISECONDS);
    return () => clearInterval(timer);
  }, [polling, refresh]);
  return { data, error, fetching, refresh, source: { document, variables } };
}
