import { type Database, FieldError } from "@aftershock/store";

/** Of the teams that a person owns, the one that they have been in longest: as a rule, that made with their account. */
export async function ownTeamId(db: Database, userId: string): Promise<string> {
  const membership = await db.membership.findFirst({ where: { userId, role: "OWNER" }, orderBy: { id: "asc" } });
  if (!membership) throw new FieldError("teamId", "You own no team. Name the team, or create one.");
  return membership.teamId;
}
