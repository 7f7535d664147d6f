import {
  type ActivityEntry,
  allows,
  type Database,
  findOwnerships,
  type Kind,
  type Ownership,
  type Permission,
  type Principal,
  type PrismaClient,
  recordActivity,
  splitPermission,
} from "@aftershock/store";
import DataLoader from "dataloader";
import type { Request, Response } from "express";
import type { TaskInput, TaskName, TaskResult } from "../compute/tasks";
import { identify } from "../http/identity";
import { sharedRead } from "../http/shared-reads";
import { LIMITS } from "../limits";
import type { Services } from "../services";
import { ApiError } from "./errors";

/** Logs what the caller did. The entry goes to the subject's project or team, unless `where` names another. */
export type RecordActivity = (
  action: ActivityEntry["action"],
  subject: { id: string; name: string; projectId?: string | null; teamId?: string | null },
  where?: Pick<ActivityEntry, "projectId" | "teamId" | "actorId" | "detail">,
) => Promise<void>;

const ACTION_WORDS = {
  read: "see it",
  use: "use it. Nothing new can start from what is in the trash",
  edit: "change it. That takes the editor role, and what is in the trash must be restored first",
  restore: "restore it. That takes the editor role",
  manage: "manage it",
  address: "name it",
};

/** One request: who is asking, what has been read for them so far, and the server's services. */
export class Context {
  readonly db: PrismaClient;
  private readonly loaders = new Map<unknown, unknown>();
  private computations = 0;
  private fields = 0;
  private left?: AbortController;

  private constructor(
    readonly services: Services,
    readonly request: Request,
    readonly response: Response,
    /** Undefined for an anonymous request. */
    public caller: Principal | undefined,
  ) {
    this.db = services.store.db;
  }

  static async of(services: Services, request: Request, response: Response): Promise<Context> {
    return new Context(services, request, response, await identify(services.store, request));
  }

  /** The caller, who must be signed in. */
  get principal(): Principal {
    if (this.caller) return this.caller;
    throw new ApiError("UNAUTHENTICATED", "Sign in, or send a valid API token as `Authorization: Bearer TOKEN`.");
  }

  /** The server's address, with no slash at the end. */
  get baseUrl(): string {
    return this.services.publicUrl?.replace(/\/+$/, "") ?? `${this.request.protocol}://${this.request.host}`;
  }

  /** Aborted once the response has ended or the caller has gone. */
  get signal(): AbortSignal {
    if (!this.left) {
      this.left = new AbortController();
      if (this.response.closed) this.left.abort();
      this.response.once("close", () => this.left?.abort());
    }
    return this.left.signal;
  }

  async may(permission: Permission, id: string): Promise<boolean> {
    const [kind] = splitPermission(permission);
    return allows(this.principal, permission, await this.ownershipOf(kind, id));
  }

  /** Fails in the same words whether the thing is missing or forbidden. */
  async require(permission: Permission, id: string, field?: string): Promise<void> {
    if (await this.may(permission, id)) return;
    const [kind, action] = splitPermission(permission);
    const noun = kind.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
    throw new ApiError("NOT_FOUND", `There is no such ${noun}, or you may not ${ACTION_WORDS[action]}.`, field);
  }

  /** Makes a change and its entry in the activity log in one transaction. Inside it, read only through `db`. */
  write<Result>(change: (db: Database, record: RecordActivity) => Promise<Result>): Promise<Result> {
    const actorId = this.caller?.userId;
    return this.db.$transaction((db) =>
      change(db, (action, { id, name, projectId, teamId }, where) =>
        recordActivity(db, { action, subject: { id, name }, actorId, projectId, teamId, ...where }),
      ),
    );
  }

  /** Runs a task that reads events or a model in another process, so that other requests are not held up. */
  compute<Name extends TaskName>(name: Name, input: TaskInput<Name>): Promise<TaskResult<Name>> {
    if (++this.computations > LIMITS.computations) {
      const message = `A request may have ${LIMITS.computations} fields that read events or run a model. Split it.`;
      throw new ApiError("LIMIT_EXCEEDED", message);
    }
    return this.services.compute.run(name, input, { userId: this.principal.userId, signal: this.signal });
  }

  /** Counts fields that the answer is about to be given. */
  chargeFields(count: number): void {
    this.fields += count;
    if (this.fields <= LIMITS.answerFields) return;
    const message = `The lists of one answer may hold ${LIMITS.answerFields} fields. Ask for shorter or fewer lists.`;
    throw new ApiError("LIMIT_EXCEEDED", message);
  }

  /** This request's loader for `owner`, which gathers the keys asked for in one turn into one call. */
  loader<Value>(owner: unknown, load: (keys: readonly string[]) => Promise<Value[]>): DataLoader<string, Value> {
    if (!this.loaders.has(owner)) this.loaders.set(owner, new DataLoader(load));
    return this.loaders.get(owner) as DataLoader<string, Value>;
  }

  /** Forgets what has been read. */
  forget(): void {
    this.loaders.clear();
  }

  /** Forgets what has been read, and reads the caller's rights again. */
  async renew(): Promise<void> {
    this.forget();
    this.caller = await identify(this.services.store, this.request);
  }

  /** Resets the limits of one request. A subscription does so before each event. */
  resetAllowance(): void {
    this.computations = 0;
    this.fields = 0;
  }

  private ownershipOf(kind: Kind, id: string): Promise<Ownership | undefined> {
    const { store } = this.services;
    const find = (ids: readonly string[]) =>
      sharedRead(store, JSON.stringify([kind, ids]), () => findOwnerships(store, kind, ids));
    return this.loader(kind, find).load(id);
  }
}
