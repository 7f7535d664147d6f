import { type Database, FieldError, recordActivity, redeemLink, type Team, type User } from "@aftershock/store";
import { ApiError } from "../graphql/errors";

/**
 * Redeems an invitation for the account that `findUser` finds or creates. `findUser` is called only for a valid link.
 */
export async function joinTeam(
  db: Database,
  token: string,
  findUser: () => Promise<User>,
): Promise<{ user: User; team: Team }> {
  const link = await redeemLink(db, "INVITATION", token);
  const team = await db.team.findUniqueOrThrow({ where: { id: link.teamId ?? "" } });
  const user = await findUser();
  if (link.email && link.email !== user.email) throw new FieldError("email", `This invitation is for ${link.email}.`);
  const data = { teamId: team.id, userId: user.id, role: link.role ?? "VIEWER" };
  if ((await db.membership.createMany({ data, skipDuplicates: true })).count === 0) {
    throw new ApiError("CONFLICT", "You are already in this team. The link is still good for someone else.");
  }
  const detail = data.role.toLowerCase();
  await recordActivity(db, { action: "user.joined", subject: user, teamId: team.id, actorId: user.id, detail });
  return { user, team };
}
