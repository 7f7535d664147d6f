import { createClient } from "graphql-sse";

// biome-ignore lint/suspicious/noExplicitAny: tests read whatever their queries select.
export type Selected = any;

export interface Answer {
  data?: Selected;
  errors?: { message: string; path?: (string | number)[]; extensions: { code: string; field?: string } }[];
}

/** Speaks to a server over HTTP as one person. It keeps the cookies that it is given, as a browser does. */
export class TestCaller {
  private readonly cookies = new Map<string, string>();

  constructor(
    readonly url: string,
    private readonly headers: Record<string, string> = {},
  ) {}

  static withToken(url: string, token: string): TestCaller {
    return new TestCaller(url, { authorization: `Bearer ${token}` });
  }

  readonly fetch = async (path: string, init: RequestInit = {}): Promise<Response> => {
    const cookie = [...this.cookies].map((pair) => pair.join("=")).join("; ");
    const headers = { ...this.headers, ...(cookie && { cookie }), ...(init.headers as Record<string, string>) };
    const response = await fetch(new URL(path, this.url), { redirect: "manual", ...init, headers });
    for (const line of response.headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line) ?? [];
      this.cookies.set(name, value);
    }
    return response;
  };

  /** The whole answer, errors and all. */
  async ask(query: string, variables: object = {}): Promise<Answer> {
    const body = JSON.stringify({ query, variables });
    const response = await this.fetch("/graphql", {
      method: "POST",
      headers: { "content-type": "application/json" },
      body,
    });
    return (await response.json()) as Answer;
  }

  /** The value of the operation's first field. It throws on `errors`, and on a payload's `error` if that is selected. */
  async get(query: string, variables: object = {}): Promise<Selected> {
    const { data, errors } = await this.ask(query, variables);
    const [value] = Object.values<Selected>(data ?? {});
    const failure = errors?.[0] ?? (value?.error?.code && value.error);
    if (failure) throw new Error(`${failure.code ?? failure.extensions.code}: ${failure.message}`);
    return value;
  }

  /** Runs a mutation with its arguments written inline, and returns its payload with `error` selected too. */
  mutate(name: string, args: object, selection = ""): Promise<Selected> {
    const list = literal(args).slice(1, -1);
    const query = `mutation { ${name}${list && `(${list})`} { ${selection} error { code message field } } }`;
    return this.ask(query).then(({ data, errors }) => data?.[name] ?? Promise.reject(new Error(errors?.[0].message)));
  }

  subscribe(query: string, variables: Record<string, unknown> = {}): AsyncIterableIterator<Answer> {
    const client = createClient({ url: "/graphql", fetchFn: this.fetch, retryAttempts: 0 });
    return client.iterate({ query, variables }) as AsyncIterableIterator<Answer>;
  }

  async createProject(name = "Project", teamId?: string): Promise<string> {
    return (await this.mutate("createProject", { name, teamId }, "project { id }")).project.id;
  }

  async upload(projectId: string, content: string | Uint8Array, name = "events.csv"): Promise<string> {
    const response = await this.fetch(`/uploads?${new URLSearchParams({ projectId, name })}`, {
      method: "POST",
      body: content,
    });
    if (!response.ok) throw new Error(await response.text());
    return ((await response.json()) as { id: string }).id;
  }

  /** An import as it ends. */
  async waitForImport(id: string): Promise<Selected> {
    const selection = "status error addedEvents skippedEvents dataset { id } version { id number eventCount }";
    let last: Answer = {};
    for await (last of this.subscribe(`subscription { importUpdated(id: "${id}") { ${selection} } }`));
    return last.data.importUpdated;
  }

  /** Uploads and imports a file, and returns the ids of the dataset and its first version. */
  async importDataset(
    projectId: string,
    content: string | Uint8Array,
    args: object = {},
  ): Promise<{ id: string; versionId: string }> {
    const uploadIds = [await this.upload(projectId, content)];
    const started = await this.mutate("importDataset", { projectId, uploadIds, ...args }, "import { id }");
    const { error, dataset, version } = started.error ? started : await this.waitForImport(started.import.id);
    if (error) throw new Error(error.message ?? error);
    return { id: dataset.id, versionId: version.id };
  }
}

/** A value as GraphQL source. A symbol stands for the enum value of its description. */
export function literal(value: unknown): string {
  if (typeof value === "symbol") return value.description ?? "";
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  if (typeof value !== "object" || value === null || value instanceof Date) return JSON.stringify(value);
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return `{${fields.map(([name, field]) => `${name}: ${literal(field)}`).join(", ")}}`;
}
