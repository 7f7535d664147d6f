import { describeProcesses, type ProcessDescription } from "@aftershock/process";
import { type SimulationSummary, simulateJob } from "@aftershock/questions";
import { builder } from "../graphql/builder";
import { OptionType } from "../models/model";
import { jobResultField } from "./job";

const SimulatedEventType = builder.objectRef<SimulationSummary["preview"][number]>("SimulatedEvent").implement({
  description: "An event that a simulation drew.",
  fields: (t) => ({
    sequence: t.exposeString("sequence", { description: "Its sequence's id." }),
    time: t.expose("time", { type: "EventTime", description: "When it falls." }),
    mark: t.exposeString("mark", { description: "Its mark." }),
  }),
});

const SimulationType = builder.objectRef<SimulationSummary>("Simulation").implement({
  description: "Sequences drawn from a model or a process. The job's file `events.csv` holds them all.",
  fields: (t) => ({
    events: t.exposeInt("events", { description: "How many events were drawn." }),
    sequences: t.exposeInt("sequences", { description: "In how many sequences." }),
    cappedSequences: t.exposeInt("cappedSequences", { description: "How many of those were stopped at the cap." }),
    preview: t.expose("preview", { type: [SimulatedEventType], description: "The first 2,000 events." }),
  }),
});

jobResultField("simulation", simulateJob.name, SimulationType);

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
