import type { TadaDocumentNode } from "gql.tada";
import { ApiError, type ErrorCode } from "./api-error";

export interface ClientOptions {
  /** The server's address. By default `AFTERSHOCK_URL`. */
  url?: string;
  /** An API token. By default `AFTERSHOCK_TOKEN`. */
  token?: string;
  /** How often a request that is safe to repeat is sent again when nothing answers. By default 3. */
  retries?: number;
}

/** What `graphql` returns, or plain text, which is not type-checked. */
export type Document<Data, Variables> = TadaDocumentNode<Data, Variables> | string;

type Variables = Record<string, unknown>;
type OnlyField<Data> = Data[keyof Data];
type Succeeded<Payload> = { [Key in Exclude<keyof Payload, "error">]: NonNullable<Payload[Key]> };

export interface Payload {
  error: { code: ErrorCode; message: string; field?: string | null } | null;
}

export interface Page<Node> {
  nodes: Node[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

interface Answer<Data> {
  data?: Data | null;
  errors?: readonly { message: string; extensions?: { code?: ErrorCode; field?: string } }[];
}

const RECONNECT_MS = 1000;
const MOST_RECONNECTS = 300;

/** Sends any operation or file to a server. Every failure is thrown as an `ApiError`. */
export class Connection {
  readonly url: string;
  readonly #headers: Record<string, string>;
  readonly #retries: number;

  constructor(options: ClientOptions = {}) {
    const env = globalThis.process?.env ?? {};
    const { url = env.AFTERSHOCK_URL, token = env.AFTERSHOCK_TOKEN, retries = 3 } = options;
    if (!url || !/^https?:\/\//i.test(url) || !URL.canParse(url)) {
      throw new ApiError(
        "BAD_INPUT",
        "Set AFTERSHOCK_URL to the server's address, such as http://127.0.0.1:4280.",
        "url",
      );
    }
    if (token && !/^[!-~]+$/.test(token.trim())) {
      throw new ApiError("BAD_INPUT", "The token holds characters that no token has. Copy it again.", "token");
    }
    this.url = url.replace(/(\/graphql)?\/*$/, "");
    this.#headers = token ? { authorization: `Bearer ${token.trim()}` } : {};
    this.#retries = retries;
  }

  /** The data of a query or mutation. A payload's `error` is left in it: `mutate` throws that too. */
  async query<Data = unknown, Given = Variables>(document: Document<Data, Given>, variables?: Given): Promise<Data> {
    const query = await textOf(document);
    const key = (variables as Variables | undefined)?.idempotencyKey;
    const isRepeatable = Boolean(key) || !/\bmutation\b/.test(query);
    const init = { method: "POST", body: JSON.stringify({ query, variables }) };
    const send = async () => this.#json<Answer<Data>>(await this.#send("/graphql", init, "application/json"));
    return dataOf(await repeating(isRepeatable ? this.#retries : 0, send));
  }

  /** The payload of a mutation of one field, which must select `error { code message }`. */
  async mutate<Data extends Record<string, Payload>, Given = Variables>(
    document: Document<Data, Given>,
    variables?: Given,
  ): Promise<Succeeded<OnlyField<Data>>> {
    const [payload] = Object.values(await this.query(document, variables));
    const { error, ...fields } = payload;
    if (error) throw new ApiError(error.code, error.message, error.field ?? undefined);
    return fields as Succeeded<OnlyField<Data>>;
  }

  /** Every item of a query of one list, which must take `$after` and select `nodes` and `pageInfo`. */
  async *paginate<Data extends Record<string, Page<unknown>>, Given = Variables>(
    document: Document<Data, Given>,
    variables?: Given,
  ): AsyncGenerator<OnlyField<Data>["nodes"][number]> {
    for (let after: string | null = null; ; ) {
      const [page]: Page<unknown>[] = Object.values(await this.query(document, { ...variables, after } as Given));
      for (const node of page.nodes) yield node as OnlyField<Data>["nodes"][number];
      if (!page.pageInfo.hasNextPage) return;
      if (page.pageInfo.endCursor === after) throw new ApiError("BAD_REQUEST", "Pass `$after` on to the list.");
      after = page.pageInfo.endCursor;
    }
  }

  /** The events of a subscription. Once one has come, it outlasts a restart of the server of up to five minutes. */
  async *subscribe<Data = unknown, Given = Variables>(
    document: Document<Data, Given>,
    variables?: Given,
    { signal }: { signal?: AbortSignal } = {},
  ): AsyncGenerator<Data> {
    const [{ createClient }, query] = await Promise.all([import("graphql-sse"), textOf(document)]);
    let refusal: unknown;
    let hasBegun = false;
    const streams = createClient({
      url: "/graphql",
      fetchFn: async (path: string, init: RequestInit) => {
        refusal = undefined;
        return this.#open(path, init, hasBegun ? 0 : this.#retries).catch((error) => {
          refusal = error;
          throw error;
        });
      },
      retryAttempts: MOST_RECONNECTS,
      retry: async () => {
        if (refusal instanceof ApiError && !(hasBegun && refusal.code === "UNREACHABLE")) throw refusal;
        await pause(RECONNECT_MS);
      },
    });
    const events = streams.iterate({ query, variables: variables as Variables });
    const stop = (): void => void events.throw?.(signal?.reason).catch(() => {});
    signal?.throwIfAborted();
    signal?.addEventListener("abort", stop);
    try {
      for await (const answer of events) {
        hasBegun = true;
        yield dataOf(answer as Answer<Data>);
      }
      signal?.throwIfAborted();
    } catch (error) {
      throw signal?.aborted || error instanceof ApiError ? error : (refusal ?? this.#unreachable(error));
    } finally {
      signal?.removeEventListener("abort", stop);
      streams.dispose();
    }
  }

  /** Sends a file to a project and returns the upload's id. For one on disk, pass `fs.openAsBlob(path)`. */
  async upload(projectId: string, name: string, content: Blob | Uint8Array | string): Promise<string> {
    const path = `/uploads?${new URLSearchParams({ projectId, name })}`;
    const init = { method: "POST", body: content } as RequestInit;
    const answer = await this.#json<Answer<never> & { id: string }>(
      await this.#send(path, init, "application/octet-stream"),
    );
    throwErrors(answer);
    return answer.id;
  }

  /** Opens an address that the API gave, such as a `modelUrl`. The token goes to this client's server and no other. */
  download(url: string): Promise<Response> {
    const { pathname, search } = new URL(url, this.url);
    return this.#open(pathname.replace(/^.*?(?=\/downloads\/)/, "") + search, {}, this.#retries);
  }

  #open(path: string, init: RequestInit, retries: number): Promise<Response> {
    return repeating(retries, async () => {
      const response = await this.#send(path, init, "application/json");
      if (response.ok) return response;
      throwErrors(await this.#json(response));
      throw this.#unreachable(`HTTP ${response.status}`);
    });
  }

  #send(path: string, init: RequestInit, contentType: string): Promise<Response> {
    const headers = new Headers(init.headers);
    for (const [name, value] of Object.entries({ ...this.#headers, "content-type": contentType })) {
      headers.set(name, value);
    }
    // Node clones a request that may be redirected, which holds the whole of an upload in memory. But Node 20 loses the
    // signal of one that it has not cloned, and a stream would then never close.
    const redirects: RequestInit = init.signal ? { redirect: "manual" } : { redirect: "error", window: null };
    return fetch(this.url + path, { ...init, headers, ...redirects }).catch((error) => {
      throw init.signal?.aborted ? error : this.#unreachable(error);
    });
  }

  async #json<Value extends object>(response: Response): Promise<Value> {
    const value = await response.json().catch(() => undefined);
    if (typeof value === "object" && value !== null && ["data", "errors", "id"].some((key) => key in value)) {
      return value as Value;
    }
    throw this.#unreachable(`HTTP ${response.status}, and not the API's JSON`);
  }

  #unreachable(failure: unknown): ApiError {
    const cause = failure instanceof Error ? (failure.cause ?? failure) : failure;
    const reason = cause instanceof Error ? cause.message || Reflect.get(cause, "code") : cause;
    return new ApiError(
      "UNREACHABLE",
      `No Aftershock server answered at ${this.url} (${reason}). Check the address, and that the server is running.`,
    );
  }
}

async function textOf<Data, Given>(document: Document<Data, Given>): Promise<string> {
  return typeof document === "string" ? document : (await import("graphql")).print(document);
}

function throwErrors({ errors: [error] = [] }: Answer<unknown>): void {
  if (error) throw new ApiError(error.extensions?.code ?? "INTERNAL", error.message, error.extensions?.field);
}

function dataOf<Data>(answer: Answer<Data>): Data {
  throwErrors(answer);
  return answer.data as Data;
}

async function repeating<Value>(retries: number, send: () => Promise<Value>): Promise<Value> {
  for (let attempt = 0; ; attempt++) {
    try {
      return await send();
    } catch (error) {
      if (attempt >= retries || !(error instanceof ApiError && error.code === "UNREACHABLE")) throw error;
    }
    await pause(200 * 2 ** Math.min(attempt, 5));
  }
}

function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
