import type { Principal } from "./accounts/credentials";
import type { Prisma, Role } from "./generated/client";
import type { Store } from "./store";

/** Where a thing lies, which is all that decides who may touch it. */
export interface Place {
  teamId: string | null;
  projectId: string | null;
  /** Whether it, or something that holds it, is in the trash. */
  trashed: boolean;
  /** Other teams that may read it. */
  sharedWith: string[];
  /** Whose own it is, for what belongs to a person. */
  holderId: string | null;
}

const SHARES = `ARRAY(SELECT s."teamId" FROM "DatasetShare" s WHERE s."datasetId" = d.id)`;

/** For each kind of thing, the statement that finds its `Place` by its id. A new kind is one line here. */
const PLACES = {
  team: outsideProjects(`"Team"`, { team: "x.id" }),
  membership: outsideProjects(`"Membership"`, { team: `x."teamId"` }),
  invitation: outsideProjects(`"OneTimeLink"`, { team: `x."teamId"` }),
  token: outsideProjects(`"Credential"`, { holder: `x."userId"` }),
  user: outsideProjects(`"User"`, {}),
  project: inProject(`"Project" x`, { project: "x.id" }),
  upload: inProject(`"Upload" x`),
  import: inProject(`"Import" x`),
  dataset: ofDataset(`"Dataset" x JOIN "Dataset" d ON d.id = x.id`),
  datasetVersion: ofDataset(`"DatasetVersion" x JOIN "Dataset" d ON d.id = x."datasetId"`),
  comment: inProject(`"Comment" x`, { holder: `x."authorId"` }),
  run: inProject(`"Run" x`, { trashedAt: `x."trashedAt"` }),
  job: inProject(`"Job" x`),
  schedule: inProject(`"Schedule" x`),
  namedModel: inProject(`"NamedModel" x`),
  sweep: inProject(`"Sweep" x`),
};

export type Kind = keyof typeof PLACES;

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

/** Every read and write is decided here. A thing that does not exist has no place, and is allowed to no one. */
export function allows(principal: Principal, permission: Permission, place: Place | undefined): boolean {
  if (!place) return false;
  const [kind, action] = splitPermission(permission);
  const reads = action === "read" || action === "use";
  if (principal.readOnly && !reads) return false;
  if (principal.projectId !== null && principal.projectId !== place.projectId) return false;
  if (place.trashed && (action === "use" || action === "edit")) return false;
  const isHolder = place.holderId === principal.userId;
  if (kind === "token") return isHolder;
  if (kind === "user") return principal.isAdmin;
  if (action === "address") return true;
  const role = place.teamId === null ? undefined : principal.roles[place.teamId];
  if (!role) return reads && place.sharedWith.some((teamId) => principal.roles[teamId] !== undefined);
  if (kind === "comment" && !reads)
    return isHolder ? RANK[role] >= RANK.EDITOR : action === "manage" && role === "OWNER";
  return RANK[role] >= RANK[LEAST_ROLE[action]];
}

export function splitPermission(permission: Permission): [Kind, Action] {
  return permission.split(":") as [Kind, Action];
}

/** The places of many things in one statement, in the order of `ids`. */
export async function findPlaces(store: Store, kind: Kind, ids: readonly string[]): Promise<(Place | undefined)[]> {
  const { rows } = await store.pool.query<Place & { id: string }>({
    name: `place-of-${kind}`,
    text: PLACES[kind],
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
