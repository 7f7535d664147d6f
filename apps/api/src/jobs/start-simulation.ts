import { simulateJob } from "@aftershock/questions";
import type { ArgBuilder, ArgumentRef } from "@pothos/core";
import type { Types } from "../graphql/builder";
import { defineJobMutation } from "./job-mutation";

function sizeArgs(
  arg: ArgBuilder<Types>,
): Record<"sequences" | "horizon" | "events" | "maxEvents", ArgumentRef<Types, unknown>> {
  return {
    sequences: arg.int({ description: "How many sequences to draw. By default 1." }),
    horizon: arg.float({ description: "The length of each sequence in time." }),
    events: arg.int({ description: "The length of each sequence in events. With a horizon, whichever comes first." }),
    maxEvents: arg.int({
      description: "The cap on the events of one sequence, at which an explosive process is stopped.",
    }),
  };
}

defineJobMutation("startSimulation", {
  kind: simulateJob,
  description: "Starts drawing new sequences from a run's model. Give `horizon`, `events` or both.",
  args: (arg) => ({
    runId: arg.id({ required: true, permission: "run:edit", description: "The run whose model to use." }),
    ...sizeArgs(arg),
  }),
  accept: async ({ runId, ...input }, context) => {
    const { projectId } = await context.db.run.findUniqueOrThrow({ where: { id: runId }, select: { projectId: true } });
    return { projectId, runId, input };
  },
});

defineJobMutation("startProcessSimulation", {
  kind: simulateJob,
  description: "Starts drawing sequences from a named process, with parameters typed by hand.",
  args: (arg) => ({
    projectId: arg.id({ required: true, permission: "project:edit", description: "The project that the job lies in." }),
    process: arg.string({ required: true, description: "One of `processes`." }),
    parameters: arg({ type: "JSON", description: "Its parameters, by name. Each has a default." }),
    ...sizeArgs(arg),
  }),
  accept: ({ projectId, ...input }) => ({ projectId, input }),
});
