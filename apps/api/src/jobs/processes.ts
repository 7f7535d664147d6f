import { describeProcesses, type ProcessDescription } from "@aftershock/process";
import { builder } from "../graphql/builder";
import { OptionType } from "../models/model";

const ProcessType = builder.objectRef<ProcessDescription>("Process").implement({
  description: "A point process with known parameters, which can be simulated.",
  fields: (t) => ({
    name: t.exposeString("name", { description: "What `startProcessSimulation` calls it." }),
    summary: t.exposeString("summary", { description: "What it is." }),
    horizon: t.exposeFloat("horizon", { description: "The usual length of one sequence." }),
    parameters: t.expose("parameters", { type: [OptionType], description: "What can be set." }),
  }),
});

builder.queryField("processes", (t) =>
  t.field({ type: [ProcessType], access: "member", description: "The named processes.", resolve: describeProcesses }),
);
