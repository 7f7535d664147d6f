import { type Prisma, visibleProjects } from "@aftershock/store";
import type { Context } from "./context";
import { ApiError } from "./errors";

/** Rows of one project, whose id has been checked, or else of every visible project that is not in the trash. */
export function inProjects(
  { principal }: Context,
  { projectId, teamId }: { projectId?: string | null; teamId?: string | null },
): { projectId?: string; project?: Prisma.ProjectWhereInput } {
  if (projectId) return { projectId, ...(teamId && { project: { teamId } }) };
  return { project: { ...visibleProjects(principal), ...(teamId && { teamId }), trashedAt: null } };
}

/** Matches text that holds `search` in any case. Prisma passes `%` and `_` on to LIKE, so they are escaped here. */
export function containing(search: string): { contains: string; mode: "insensitive" } {
  return { contains: search.replace(/[\\%_]/g, "\\$&"), mode: "insensitive" };
}

/** Matches rows in which every word of `search` is in one of `columns`, or is one of their tags if they have any. */
export function matching(search: string | null | undefined, columns: string[]): { AND?: object[] } {
  const words = search?.split(/\s+/, 12).filter(Boolean) ?? [];
  const matches = (column: string, word: string) => ({
    [column]: column === "tags" ? { has: word } : containing(word),
  });
  return { AND: words.map((word) => ({ OR: columns.map((column) => matches(column, word)) })) };
}

export function inTrash(trashed: boolean | null | undefined): { trashedAt: null | { not: null } } {
  return { trashedAt: trashed ? { not: null } : null };
}

/** The arguments that were given. GraphQL lets an optional argument be null, which means the same as leaving it out. */
export function given<Args extends object>(args: Args): { [Name in keyof Args]?: NonNullable<Args[Name]> } {
  return Object.fromEntries(Object.entries(args).filter(([, value]) => value !== null && value !== undefined)) as never;
}

/** A whole-number argument, which is refused outside [least, most]. */
export function within(name: string, value: number, least: number, most: number): number {
  if (value >= least && value <= most) return value;
  throw new ApiError(
    value > most ? "LIMIT_EXCEEDED" : "BAD_INPUT",
    `"${name}" must be from ${least} to ${most}.`,
    name,
  );
}
