import type { Principal } from "./accounts/credentials";
import type { Prisma, Role } from "./generated/client";
import type { Store } from "./store";

/** Whom a thing belongs to. Permissions depend on nothing else about it. */
export interface Ownership {
  teamId: string | null;
  projectId: string | null;
  /** Whether it, or something that holds it, is in the trash. */
  trashed: boolean;
  /** Other teams that may read it. */
  sharedWith: string[];
  /** The owning user, for personal things such as tokens. */
  holderId: string | null;
}

const SHARES = `ARRAY(SELECT s."teamId" FROM "DatasetShare" s WHERE s."datasetId" = d.id)`;

/** A named model goes on working, so a run in the trash counts as out of it while it is a current version. */
const RUN_TRASHED_AT = `CASE WHEN x."trashedAt" IS NOT NULL AND NOT EXISTS (
  SELECT FROM "ModelVersion" v JOIN "NamedModel" n ON n."currentId" = v.id WHERE v."runId" = x.id) THEN x."trashedAt" END`;

/** For each kind of thing, the statement that finds its `Ownership` by its id. A new kind is one line here. */
const OWNERSHIP_QUERIES = {
  team: outsideProjects(`"Team"`, { team: "x.id" }),
  membership: outsideProjects(`"Membership"`, { team: `x."teamId"` }),
  invitation: outsideProjects(`"OneTimeLink"`, { team: `x."teamId"` }),
  token: outsideProjects(`"Credential"`, { holder: `x."userId"` }),
  user: outsideProjects(`"User"`, {}),
  project: inProject(`"Project" x`, { project: "x.id" }),
  upload: inProject(`"Upload" x`),
  covariateTable: inProject(`"CovariateTable" x`),
  import: inProject(`"Import" x`),
  dataset: ofDataset(`"Dataset" x JOIN "Dataset" d ON d.id = x.id`),
  datasetVersion: ofDataset(`"DatasetVersion" x JOIN "Dataset" d ON d.id = x."datasetId"`),
  comment: inProject(`"Comment" x`, { holder: `x."authorId"` }),
  run: inProject(`"Run" x`, { trashedAt: RUN_TRASHED_AT }),
  job: inProject(`"Job" x`),
  schedule: inProject(`"Schedule" x`),
  namedModel: inProject(`"NamedModel" x`),
  monitor: inProject(`"Monitor" x`),
  alarm: inProject(`"Alarm" x JOIN "Monitor" m ON m.id = x."monitorId"`, { project: `m."projectId"` }),
  sweep: inProject(`"Sweep" x`),
  dashboard: inProject(`"Dashboard" x`),
  panel: inProject(`"Panel" x JOIN "Dashboard" b ON b.id = x."dashboardId"`, { project: `b."projectId"` }),
  notification: inProject(`"Notification" x`),
  channel: inProject(`"Channel" x`),
  delivery: inProject(`"Delivery" x JOIN "Channel" c ON c.id = x."channelId"`, { project: `c."projectId"` }),
};

export type Kind = keyof typeof OWNERSHIP_QUERIES;

/**
 * - `read`: any member, and for a dataset the teams that it is shared with.
 * - `use`: as `read`, but not in the trash, for what new work starts from.
 * - `edit`: editors and owners, and not in the trash.
 * - `restore`: editors and owners, in the trash or not.
 * - `manage`: owners.
 * - `address`: whoever has been told its id, as a team is named by those who share with it.
 */
export type Action = "read" | "use" | "edit" | "restore" | "manage" | "address";
export type Permission = `${Kind}:${Action}`;

const RANK: Record<Role, number> = { VIEWER: 1, EDITOR: 2, OWNER: 3 };
const LEAST_ROLE: Record<Exclude<Action, "address">, Role> = {
  read: "VIEWER",
  use: "VIEWER",
  edit: "EDITOR",
  restore: "EDITOR",
  manage: "OWNER",
};

/** Every read and write is decided here. A thing that does not exist has no ownership, and is allowed to no one. */
export function allows(principal: Principal, permission: Permission, ownership: Ownership | undefined): boolean {
  if (!ownership) return false;
  const [kind, action] = splitPermission(permission);
  const reads = action === "read" || action === "use";
  if (principal.readOnly && !reads) return false;
  if (principal.projectId !== null && principal.projectId !== ownership.projectId) return false;
  if (ownership.trashed && (action === "use" || action === "edit")) return false;
  const isHolder = ownership.holderId === principal.userId;
  if (kind === "token") return isHolder;
  if (kind === "user") return principal.isAdmin;
  if (action === "address") return true;
  const role = ownership.teamId === null ? undefined : principal.roles[ownership.teamId];
  if (!role) return reads && ownership.sharedWith.some((teamId) => principal.roles[teamId] !== undefined);
  if (kind === "comment" && !reads)
    return isHolder ? RANK[role] >= RANK.EDITOR : action === "manage" && role === "OWNER";
  return RANK[role] >= RANK[LEAST_ROLE[action]];
}

export function splitPermission(permission: Permission): [Kind, Action] {
  return permission.split(":") as [Kind, Action];
}

/** The ownership of many things in one statement, in the order of `ids`. */
export async function findOwnerships(
  store: Store,
  kind: Kind,
  ids: readonly string[],
): Promise<(Ownership | undefined)[]> {
  const { rows } = await store.pool.query<Ownership & { id: string }>({
    name: `ownership-of-${kind}`,
    text: OWNERSHIP_QUERIES[kind],
    values: [ids.filter(isId)],
  });
  const places = new Map(rows.map((row) => [row.id, row]));
  return ids.map((id) => places.get(id));
}

export function isId(text: string): boolean {
  return /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(text);
}

/** The teams that the principal belongs to. A token held to one project reads nothing at the level of a team. */
export function visibleTeamIds(principal: Principal): string[] {
  return principal.projectId === null ? Object.keys(principal.roles) : [];
}

/** What lists filter by: the projects whose contents the principal may read. */
export function visibleProjects(principal: Principal): Prisma.ProjectWhereInput {
  return { teamId: { in: Object.keys(principal.roles) }, id: principal.projectId ?? undefined };
}

/** What lists filter by: the datasets of visible projects, and those shared with the principal's teams. */
export function visibleDatasets(principal: Principal): Prisma.DatasetWhereInput {
  const shared = { shares: { some: { teamId: { in: visibleTeamIds(principal) } } } };
  return { OR: [{ project: visibleProjects(principal) }, shared] };
}

function inProject(
  from: string,
  { project = `x."projectId"`, trashedAt = "NULL", sharedWith = "'{}'::text[]", holder = "NULL" } = {},
): string {
  return `SELECT x.id, p."teamId", p.id AS "projectId", coalesce(p."trashedAt", ${trashedAt}) IS NOT NULL AS trashed,
    ${sharedWith} AS "sharedWith", ${holder} AS "holderId"
    FROM ${from} JOIN "Project" p ON p.id = ${project} WHERE x.id = ANY($1)`;
}

function ofDataset(from: string): string {
  return inProject(from, { project: `d."projectId"`, trashedAt: `d."trashedAt"`, sharedWith: SHARES });
}

function outsideProjects(table: string, { team = "NULL", holder = "NULL" }): string {
  return `SELECT x.id, ${team} AS "teamId", NULL AS "projectId", false AS trashed, '{}'::text[] AS "sharedWith",
    ${holder} AS "holderId" FROM ${table} x WHERE x.id = ANY($1)`;
}
