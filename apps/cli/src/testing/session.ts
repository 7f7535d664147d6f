import { setTimeout as sleep } from "node:timers/promises";

/** Asks again and again until the answer is truthy, and returns it. */
export async function eventually<Value>(
  what: string,
  ask: () => Value | Promise<Value>,
  seconds = 170,
): Promise<Exclude<Awaited<Value>, false | null | undefined>> {
  for (const deadline = Date.now() + seconds * 1000; Date.now() < deadline; await sleep(100)) {
    const value = await ask();
    if (value) return value as Exclude<Awaited<Value>, false | null | undefined>;
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

export interface Ended {
  id: string;
  status: string;
  error: string | null;
}

/** A person's use of a server's public API, in as few words as a test or a benchmark can have. */
export class Session {
  constructor(
    public url: string,
    readonly token: string,
  ) {}

  /** The value of the operation's one root field. It throws for any error, a payload's included. */
  async call<Value>(query: string, variables: object = {}): Promise<Value> {
    const { data, errors } = await this.post<{ data?: object; errors?: { message: string }[] }>(
      "/graphql",
      JSON.stringify({ query, variables }),
      "application/json",
    );
    const [value] = Object.values(data ?? {});
    const error = errors?.[0] ?? (query.startsWith("mutation") ? value?.error : undefined);
    if (error || !data) throw new Error(error?.message ?? "The server gave no data.");
    return value;
  }

  /** Calls a mutation and returns the id of what its payload holds. Upper-case strings are sent as enum values. */
  async mutate(name: string, args: object, field: string): Promise<string> {
    const query = `mutation { ${name}(${literal(args).slice(1, -1)}) { made: ${field} { id } error { message } } }`;
    return (await this.call<{ made: { id: string } }>(query)).made.id;
  }

  /** Fields of one thing, such as a run, by its id. */
  read<Value>(kind: string, id: string, fields: string): Promise<Value> {
    return this.call(`{ ${kind}(id: "${id}") { ${fields} } }`);
  }

  /** Waits for a run, job or import to end, and reads it. */
  async ended<Value = unknown>(kind: string, id: string, fields = ""): Promise<Value & Ended> {
    const isOver = async (): Promise<boolean> =>
      !/QUEUED|RUNNING/.test((await this.read<Ended>(kind, id, "status")).status);
    await eventually(`${kind} ${id} to end`, isOver);
    return this.read(kind, id, `id status ${kind === "sweep" ? "" : "error"} ${fields}`);
  }

  /** Waits for a run, job or sweep to end through its subscription, which costs the server less than asking. */
  async follow(kind: string, id: string): Promise<void> {
    const headers = {
      authorization: `Bearer ${this.token}`,
      "content-type": "application/json",
      accept: "text/event-stream",
    };
    const body = JSON.stringify({ query: `subscription { ${kind}Updated(id: "${id}") { status } }` });
    await (await fetch(`${this.url}/graphql`, { method: "POST", headers, body })).text();
  }

  /** Uploads and imports a CSV file, and returns the dataset's id. */
  async addDataset(projectId: string, csv: string | Uint8Array): Promise<string> {
    const upload = await this.post<{ id: string }>(`/uploads?projectId=${projectId}&name=events.csv`, csv, "text/csv");
    const id = await this.mutate("importDataset", { projectId, uploadIds: [upload.id] }, "import");
    const { dataset, error } = await this.ended<{ dataset: { id: string } | null }>("import", id, "dataset { id }");
    if (!dataset) throw new Error(`The import failed: ${error}`);
    return dataset.id;
  }

  async download(url: string): Promise<string> {
    return (await fetch(url, { headers: { authorization: `Bearer ${this.token}` } })).text();
  }

  private async post<Value>(path: string, body: string | Uint8Array, type: string): Promise<Value> {
    const headers = { authorization: `Bearer ${this.token}`, "content-type": type };
    const response = await fetch(this.url + path, {
      method: "POST",
      headers,
      body: typeof body === "string" ? body : new Uint8Array(body),
      signal: AbortSignal.timeout(120_000),
    });
    return (await response.json()) as Value;
  }
}

function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal)}]`;
  if (typeof value === "string" && /^[A-Z_]{3,}$/.test(value)) return value;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  return `{${Object.entries(value).map(([name, member]) => `${name}: ${literal(member)}`)}}`;
}
