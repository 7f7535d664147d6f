import { type EndsEvidence, proposeEnds } from "@aftershock/events";
import { builder } from "../graphql/builder";
import { DatasetVersionType } from "./dataset-version";

export const EndsEvidenceType = builder.objectRef<EndsEvidence>("EndsEvidence").implement({
  description: "Why sequences are taken to be cases that end.",
  fields: (t) => ({
    closingMarks: t.exposeStringList("closingMarks", {
      description: "The marks that close a case. Empty where only the silence after it shows that a case has ended.",
    }),
    ended: t.exposeInt("ended", { description: "How many sequences have plainly ended." }),
    reason: t.exposeString("reason", { description: "The evidence, as a sentence." }),
    advice: t.string({ description: "The same, with what to do about it.", resolve: proposeEnds }),
  }),
});

builder.objectField(DatasetVersionType, "ends", (t) =>
  t.field({
    type: EndsEvidenceType,
    nullable: true,
    description: "Set if its sequences plainly end, so that runs on it should have `ends`.",
    resolve: ({ id }, _, context) => context.compute("ends", { versionId: id }),
  }),
);
