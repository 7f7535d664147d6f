// A simulation reads no events, so its job has no dataset version, and a named process needs only a project.
import { findQuestion, placeOnClock } from "@aftershock/questions";
import { simulateQuestion } from "@aftershock/questions/simulate/schema";
import { defineJobMutation } from "../jobs/job-mutation";
import { onModelAlone } from "./accept-question";
import { argumentsOf } from "./arguments";
import { RELEASED_SCALARS } from "./released";

const kind = findQuestion(simulateQuestion.name);
const runArguments = argumentsOf(kind, RELEASED_SCALARS.startSimulation);
const processArguments = argumentsOf(kind, RELEASED_SCALARS.startProcessSimulation);

defineJobMutation("startSimulation", {
  description: "Starts drawing new sequences from a run's model. Give `horizon`, `events` or both.",
  args: (arg) => {
    const { process, parameters, ...rest } = runArguments(arg);
    const runId = arg.id({ required: true, permission: "run:edit", description: "The run whose model to use." });
    return { runId, ...rest };
  },
  accept: ({ runId, ...input }, context) => onModelAlone(context, kind, runId, input),
});

defineJobMutation("startProcessSimulation", {
  description: "Starts drawing sequences from a named process, with parameters typed by hand.",
  args: (arg) => ({
    projectId: arg.id({ required: true, permission: "project:edit", description: "The project that the job lies in." }),
    ...processArguments(arg),
    process: arg.string({ required: true, description: "One of `processes`." }),
  }),
  accept: ({ projectId, ...input }) => ({ kind, projectId, input: placeOnClock(kind, input, { kind: "number" }) }),
});
