import { InputError } from "@aftershock/base";
import { type Client, graphql } from "@aftershock/client";
import { Argument, type Command, Option } from "commander";
import { wholeNumber } from "../arguments";
import { inert, type OutputFlags, printResult, withOutput } from "../output";
import { remote } from "./connect";
import { type ListFlags, printList, withLimit } from "./listing";

const ROLES = { viewer: "VIEWER", editor: "EDITOR", owner: "OWNER" } as const;
type Role = keyof typeof ROLES;

const Teams = graphql(`query Teams($first: Int, $after: String) {
  teams(first: $first, after: $after) { nodes { id name viewerRole } pageInfo { hasNextPage endCursor } }
}`);
const Members = graphql(`query Members($teamId: ID!, $search: String, $first: Int, $after: String) {
  members(teamId: $teamId, search: $search, first: $first, after: $after) {
    nodes { id email role user { id name } }
    pageInfo { hasNextPage endCursor }
  }
}`);
const CreateTeam = graphql(`mutation CreateTeam($name: String!) {
  createTeam(name: $name) { team { id name } error { code message } }
}`);
const Invite = graphql(`mutation Invite($teamId: ID!, $role: Role!, $email: String, $hours: Int!) {
  createInvitation(teamId: $teamId, role: $role, email: $email, hours: $hours) {
    url invitation { id role email expiresAt }
    error { code message }
  }
}`);
const Join = graphql(`mutation Join($token: String!) {
  acceptInvitation(token: $token) { team { id name viewerRole } error { code message } }
}`);
const ChangeRole = graphql(`mutation ChangeRole($membershipId: ID!, $role: Role!) {
  changeRole(membershipId: $membershipId, role: $role) { membership { id email role } error { code message } }
}`);
const RemoveMember = graphql(`mutation RemoveMember($membershipId: ID!) {
  removeMember(membershipId: $membershipId) { error { code message } }
}`);
const Leave = graphql("mutation Leave($id: ID!) { leaveTeam(id: $id) { error { code message } } }");

export function registerTeams(program: Command): void {
  const teams = program.command("teams").description("create teams, invite people and change their roles");
  addTeamCommands(teams);
  addMemberCommands(teams);
}

function addTeamCommands(teams: Command): void {
  withOutput(withLimit(teams.command("list").description("list your teams")), "teams list").action(
    remote((client, flags: ListFlags) =>
      printList(client, { name: "teams", query: Teams, variables: {} }, flags, {
        Id: (team) => team.id,
        Name: (team) => team.name,
        "Your role": (team) => team.viewerRole?.toLowerCase(),
      }),
    ),
  );

  const create = teams.command("create").description("create a team that you own").argument("<name>");
  withOutput(create, "teams create Seismology").action(
    remote(async (client, name: string, flags: OutputFlags) => {
      printResult(flags, (await client.mutate(CreateTeam, { name })).team, ({ id }) => `Created the team ${id}.`);
    }),
  );

  const invite = teams
    .command("invite")
    .description("make a link that lets one person join")
    .argument("<team>", "the team's id")
    .addOption(new Option("--role <role>", "the role that they get").choices(Object.keys(ROLES)).default("viewer"))
    .option("--email <address>", "the only address that may use it")
    .option("--hours <n>", "how long it works", wholeNumber(1), 168);
  withOutput(invite, "teams invite ID --role editor").action(
    remote(async (client, teamId: string, flags: OutputFlags & { role: Role; email?: string; hours: number }) => {
      const variables = { teamId, role: ROLES[flags.role], email: flags.email, hours: flags.hours };
      const { url, invitation } = await client.mutate(Invite, variables);
      printResult(flags, { ...invitation, url }, () => url);
    }),
  );

  const join = teams.command("join").description("accept an invitation").argument("<link>");
  withOutput(join, "teams join 'https://aftershock.example.org/invite?token=…'").action(
    remote(async (client, link: string, flags: OutputFlags) => {
      const token = URL.canParse(link) ? (new URL(link).searchParams.get("token") ?? "") : link;
      printResult(flags, (await client.mutate(Join, { token })).team, ({ name }) => inert(`Joined ${name}.`));
    }),
  );

  withOutput(teams.command("leave").description("leave a team").argument("<team>"), "teams leave ID").action(
    remote(async (client, id: string, flags: OutputFlags) => {
      await client.mutate(Leave, { id });
      printResult(flags, { id }, () => "You have left the team.");
    }),
  );
}

function addMemberCommands(teams: Command): void {
  const members = teams.command("members").description("list a team's members").argument("<team>", "the team's id");
  withOutput(withLimit(members), "teams members ID").action(
    remote((client, teamId: string, flags: ListFlags) =>
      printList(client, { name: "members", query: Members, variables: { teamId } }, flags, {
        Name: (member) => member.user.name,
        Email: (member) => member.email,
        Role: (member) => member.role.toLowerCase(),
      }),
    ),
  );

  const ofMember = (name: string, description: string): Command =>
    teams.command(name).description(description).argument("<team>", "the team's id").argument("<email>", "the member");

  const setRole = ofMember("set-role", "change a member's role");
  setRole.addArgument(new Argument("<role>").choices(Object.keys(ROLES)));
  withOutput(setRole, "teams set-role ID name@example.org editor").action(
    remote(async (client, teamId: string, email: string, role: Role, flags: OutputFlags) => {
      const membershipId = await findMember(client, teamId, email);
      const { membership } = await client.mutate(ChangeRole, { membershipId, role: ROLES[role] });
      printResult(flags, membership, () => inert(`The role of ${membership.email} is now ${role}.`));
    }),
  );

  withOutput(ofMember("remove", "remove a member"), "teams remove ID name@example.org").action(
    remote(async (client, teamId: string, email: string, flags: OutputFlags) => {
      const id = await findMember(client, teamId, email);
      await client.mutate(RemoveMember, { membershipId: id });
      printResult(flags, { id }, () => inert(`Removed ${email}.`));
    }),
  );
}

async function findMember(client: Client, teamId: string, email: string): Promise<string> {
  for await (const member of client.paginate(Members, { teamId, search: email })) {
    if (member.email === email.toLowerCase()) return member.id;
  }
  throw new InputError(`${email} is not in the team. \`aftershock teams members ${teamId}\` lists who is.`);
}
