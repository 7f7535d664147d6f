import type { ModelState } from "@aftershock/process";
import { z } from "zod";

const memberSchema = z.object({
  model: z.string(),
  /** All of them, defaults included, so that a later change of defaults leaves the file as it was. */
  options: z.record(z.string(), z.unknown()),
  weight: z.number().min(0).max(1),
  places: z.boolean(),
  facts: z.record(z.string(), z.unknown()).optional(),
});

/** One of the fitted models that an automatic choice consists of. */
export interface Member extends Omit<z.output<typeof memberSchema>, "facts"> {
  state: ModelState;
}

const membersSchema = z
  .array(memberSchema)
  .min(1)
  .max(16)
  .refine((members) => Math.abs(members.reduce((total, { weight }) => total + weight, 0) - 1) < 1e-6);

/** The arrays of several states as those of one, each under its state's number. */
export function nestArrays(states: (ModelState | undefined)[]): ModelState["arrays"] {
  return Object.fromEntries(
    states.flatMap((state, index) =>
      Object.entries(state?.arrays ?? {}).map(([name, array]) => [`${index}/${name}`, array]),
    ),
  );
}

export function nestedArrays({ arrays }: ModelState, index: number): ModelState["arrays"] {
  const prefix = `${index}/`;
  const own = Object.entries(arrays).filter(([name]) => name.startsWith(prefix));
  return Object.fromEntries(own.map(([name, array]) => [name.slice(prefix.length), array]));
}

export function packMembers(members: Member[], facts: Record<string, unknown>): ModelState {
  return {
    arrays: nestArrays(members.map(({ state }) => state)),
    facts: { ...facts, members: members.map(({ state, ...member }) => ({ ...member, facts: state.facts })) },
  };
}

export function unpackMembers(state: ModelState): Member[] {
  const parsed = membersSchema.safeParse(state.facts?.members);
  if (!parsed.success) throw new Error("its list of members is not valid.");
  return parsed.data.map(({ facts, ...member }, index) => ({
    ...member,
    state: { arrays: nestedArrays(state, index), facts },
  }));
}
