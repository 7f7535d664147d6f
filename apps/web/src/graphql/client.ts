import { createClient as createStreamClient } from "graphql-sse";
import {
  type AnyVariables,
  Client,
  type CombinedError,
  cacheExchange,
  type DocumentInput,
  fetchExchange,
  subscriptionExchange,
} from "urql";
import { activeQueries, afterCache, beforeCache } from "./traffic";

export const GRAPHQL_PATH = "/graphql";

// `useStream` opens a broken stream again, and tells its page meanwhile.
const streams = createStreamClient({ url: GRAPHQL_PATH, retryAttempts: 0 });

export const client: Client = new Client({
  url: GRAPHQL_PATH,
  preferGetMethod: false,
  requestPolicy: "cache-and-network",
  exchanges: [
    beforeCache,
    cacheExchange,
    afterCache,
    subscriptionExchange({
      forwardSubscription: ({ query = "", variables }) => ({
        subscribe: (sink) => ({ unsubscribe: streams.subscribe({ query, variables }, sink as never) }),
      }),
    }),
    fetchExchange,
  ],
});

/** Fetches again whatever is on screen, but for the results that can never change. */
export function refreshQueries(): void {
  for (const operation of [...activeQueries.values()]) {
    if (operation.context.immutable) continue;
    client.reexecuteOperation({ ...operation, context: { ...operation.context, requestPolicy: "network-only" } });
  }
}

/** What to tell the user about a request that failed. */
export function describeError(error: CombinedError): string {
  return error.graphQLErrors[0]?.message ?? "The server could not be reached. Check that it is running, and try again.";
}

type Payload = { error?: { message: string } | null };
type Succeeded<Data> = { [Key in keyof Data[keyof Data]]: NonNullable<Data[keyof Data][Key]> };

/**
 * Runs a mutation of one field and returns that field's payload. A failure of any kind is thrown with the server's
 * message, which forms and buttons show. On success every query on screen is fetched again.
 */
export async function mutate<Data extends Record<string, Payload>, Variables extends AnyVariables>(
  document: DocumentInput<Data, Variables>,
  variables: Variables,
  { refresh = true } = {},
): Promise<Succeeded<Data>> {
  const { data, error } = await client.mutation(document, variables);
  if (error) throw new Error(describeError(error));
  const [payload] = Object.values<Payload>(data ?? {});
  if (payload.error) throw new Error(payload.error.message);
  if (refresh) refreshQueries();
  return payload as Succeeded<Data>;
}
