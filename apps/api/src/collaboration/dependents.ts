import {
  type Database,
  DEPENDENT_KINDS,
  type Dependent,
  findDependents,
  notify,
  type Principal,
  type Subject,
} from "@aftershock/store";
import type { ArgBuilder } from "@pothos/core";
import { DatasetType } from "../datasets/dataset";
import { builder, type Types } from "../graphql/builder";
import type { Context } from "../graphql/context";
import { ApiError } from "../graphql/errors";
import { NamedModelType } from "../named-models/named-model";
import { ProjectType } from "../projects/project";
import { RunType } from "../runs/run";
import { ScheduleType } from "../schedules/schedule";

const MOST_NAMED = 5;

/** A dependent as the caller may know it. */
interface Shown {
  kind: Dependent["kind"];
  id: string | null;
  title: string;
  effect: string;
}

const DependentType = builder.objectRef<Shown>("Dependent").implement({
  description: "Something that stops, breaks or is deleted along with another thing.",
  fields: (t) => ({
    kind: t.exposeString("kind", { description: `One of ${DEPENDENT_KINDS.map((kind) => `\`${kind}\``).join(", ")}.` }),
    id: t.exposeID("id", { nullable: true, description: "Its id. Null if the caller may not see it." }),
    title: t.exposeString("title", {
      description: "Its kind and its name, or its team's if the caller may not see it.",
    }),
    effect: t.exposeString("effect", { description: "What becomes of it, in a sentence." }),
  }),
});

/** For the payload of a mutation that trashes, deletes or unshares. */
export const DEPENDENTS = {
  dependents: {
    type: [DependentType] as [typeof DependentType],
    description: "What depended on it, up to 50 of a kind.",
  },
};

export function ifUnusedArg(arg: ArgBuilder<Types>) {
  return { ifUnused: arg.boolean({ description: "Refuse, and name them, if it has `dependents`." }) };
}

export interface Consequences {
  dependents: Shown[];
  /** For the activity log and for refusals: those of these kinds, or all. It is empty if there are none. */
  names(...kinds: Dependent["kind"][]): string;
  /** For the activity log. */
  detail: string;
}

/**
 * What every mutation that takes something away does first, in its transaction. It refuses if asked to, and tells the
 * other projects whose schedules, monitors or dashboards are hit, under `headline`.
 */
export async function weighRemoval(
  db: Database,
  { principal }: Context,
  subject: Subject,
  { ifUnused, projectId, headline }: { ifUnused?: boolean | null; projectId: string; headline: string },
): Promise<Consequences> {
  const found = await findDependents(db, subject);
  const dependents = found.map((dependent) => shownTo(principal, dependent));
  const names = (...kinds: Dependent["kind"][]): string =>
    listOf(dependents.filter(({ kind }) => kinds.length === 0 || kinds.includes(kind)));
  if (ifUnused && found.length > 0) throw new ApiError("CONFLICT", `These depend on it: ${names()}.`, "ifUnused");
  const elsewhere = found.filter(
    (each) => each.projectId !== projectId && ["schedule", "monitor", "dashboard"].includes(each.kind),
  );
  for (const other of new Set(elsewhere.flatMap((each) => each.projectId ?? []))) {
    const hit = elsewhere.filter((each) => each.projectId === other);
    await notify(db, {
      projectId: other,
      topic: "FAILURE",
      type: "dataset.withdrawn",
      subjectId: subject.id,
      title: headline,
      body: hit.map((each) => `The ${titleOf(each)}: ${each.effect}`).join("\n"),
      path: `/projects/${other}`,
    });
  }
  // The log is read by the subject's whole team, who may know less than the caller.
  const { teamId } = await db.project.findUniqueOrThrow({ where: { id: projectId } });
  const logged = found.map((dependent) => shownTo({ roles: { [teamId]: "VIEWER" }, projectId: null }, dependent));
  return { dependents, names, detail: found.length > 0 ? `It bears on ${listOf(logged)}.` : "" };
}

function nounOf(kind: Dependent["kind"]): string {
  return kind === "namedModel" ? "named model" : kind;
}

function titleOf({ kind, name }: Dependent): string {
  return `${nounOf(kind)} "${name}"`;
}

function shownTo({ roles, projectId }: Pick<Principal, "roles" | "projectId">, dependent: Dependent): Shown {
  const { kind, id, team, effect } = dependent;
  const isVisible = kind === "team" || (roles[team.id] && (projectId === null || projectId === dependent.projectId));
  if (isVisible) return { kind, id, title: titleOf(dependent), effect };
  return { kind, id: null, title: `${nounOf(kind)} of the team "${team.name}"`, effect };
}

function listOf(dependents: Shown[]): string {
  const named = dependents.slice(0, MOST_NAMED).map(({ id, title }) => `${id ? "the" : "a"} ${title}`);
  return [...named, ...(dependents.length > MOST_NAMED ? ["others"] : [])].join(", ");
}

/** Those with whom a dataset is only shared are not told who else uses it. */
async function dependentsOf(context: Context, subject: Subject, projectId: string): Promise<Shown[]> {
  if (!(await context.may("project:read", projectId))) return [];
  context.chargeFields(1000);
  return (await findDependents(context.db, subject)).map((dependent) => shownTo(context.principal, dependent));
}

const IF_TRASHED = "What moving it to the trash would bear on or, once it is there, deleting it for good.";

builder.objectField(DatasetType, "dependents", (t) =>
  t.field({
    type: [DependentType],
    description: IF_TRASHED,
    args: {
      teamId: t.arg.id({ permission: "team:address", description: "Instead: no longer sharing it with this team." }),
    },
    resolve: ({ id, projectId, trashedAt }, { teamId }, context) =>
      dependentsOf(
        context,
        teamId ? { kind: "share", id, teamId } : { kind: "dataset", id, isDeleted: trashedAt !== null },
        projectId,
      ),
  }),
);

builder.objectField(RunType, "dependents", (t) =>
  t.field({
    type: [DependentType],
    description: IF_TRASHED,
    resolve: ({ id, projectId, trashedAt }, _, context) =>
      dependentsOf(context, { kind: "run", id, isDeleted: trashedAt !== null }, projectId),
  }),
);

builder.objectField(ProjectType, "dependents", (t) =>
  t.field({
    type: [DependentType],
    description: "What moving it to the trash would bear on.",
    resolve: ({ id }, _, context) => dependentsOf(context, { kind: "project", id }, id),
  }),
);

builder.objectField(NamedModelType, "dependents", (t) =>
  t.field({
    type: [DependentType],
    description: "What deleting it would bear on.",
    resolve: ({ id, projectId }, _, context) => dependentsOf(context, { kind: "namedModel", id }, projectId),
  }),
);

builder.objectField(ScheduleType, "dependents", (t) =>
  t.field({
    type: [DependentType],
    description: "What deleting it would bear on.",
    resolve: ({ id, projectId }, _, context) => dependentsOf(context, { kind: "schedule", id }, projectId),
  }),
);
