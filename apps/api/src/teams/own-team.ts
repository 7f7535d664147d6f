import { type Database, FieldError } from "@aftershock/store";

/** The oldest team that a person owns, which is usually the one that was created with their account. */
export async function ownTeamId(db: Database, userId: string): Promise<string> {
  const membership = await db.membership.findFirst({ where: { userId, role: "OWNER" }, orderBy: { id: "asc" } });
  if (!membership) throw new FieldError("teamId", "You own no team. Name the team, or create one.");
  return membership.teamId;
}
