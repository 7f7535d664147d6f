import { toLabel } from "@aftershock/report";
import type { graphql } from "../graphql/graphql";
import type { Choice } from "../ui/field";

export type Role = ReturnType<typeof graphql.scalar<"Role">>;

export const ROLE_CHOICES: Choice[] = (["VIEWER", "EDITOR", "OWNER"] satisfies Role[]).map((role) => ({
  value: role,
  label: toLabel(role),
}));

export const ROLES_EXPLAINED =
  "Viewers read and predict. Editors also upload, train and schedule. Owners also manage members and sharing.";
