import type { Denoising } from "@aftershock/inference";
import type { DenoisingFrame } from "@aftershock/process";
import { ClockType } from "../datasets/clock";
import { SpaceType } from "../datasets/dataset-version";
import { builder } from "../graphql/builder";
import { given } from "../graphql/filters";
import { RunType, requireRunData } from "../runs/run";
import { drawArgs, PlacedEventType, SamplerType } from "./drawing";

const FrameType = builder.objectRef<DenoisingFrame>("DenoisingFrame").implement({
  description: "The samples at one step of the reverse diffusion.",
  fields: (t) => ({
    step: t.exposeInt("step", { description: "It counts down to 0, at which the samples are events." }),
    noise: t.exposeFloat("noise", {
      description: "The deviation of the noise in the standardised samples, from 1 to 0.",
    }),
    waits: t.exposeFloatList("waits", { description: "Of each sample, in the clock's unit." }),
    positions: t.field({
      type: t.listRef(t.listRef("Float")),
      description: "One list for each dimension. For discrete places, the index of the nearest.",
      resolve: ({ positions }) => positions,
    }),
    timeOnTime: t.exposeFloat("timeOnTime", {
      description: "The co-attention of the wait on the time branch. The rest is on space.",
    }),
    spaceOnSpace: t.exposeFloat("spaceOnSpace", {
      description: "The co-attention of the position on the space branch. The rest is on time.",
    }),
  }),
});

const DenoisingType = builder.objectRef<Denoising<number | string>>("Denoising").implement({
  description: "The steps by which a `dstpp` model turns noise into samples of the next event.",
  fields: (t) => ({
    clock: t.expose("clock", { type: ClockType, description: "What times and waits mean." }),
    space: t.expose("space", { type: SpaceType, description: "What positions mean." }),
    sequence: t.exposeString("sequence", { description: "The sequence that the samples go on from." }),
    from: t.expose("from", {
      type: "EventTime",
      description: "The time of the history's last event, which waits count from.",
    }),
    sampler: t.expose("sampler", { type: SamplerType, description: "The sampler that was used." }),
    steps: t.exposeInt("steps", { description: "How many steps it took." }),
    frames: t.expose("frames", {
      type: [FrameType],
      description: "At most 50 of the steps, from pure noise to events.",
    }),
    observed: t.expose("observed", {
      type: PlacedEventType,
      nullable: true,
      description: "The event that did come next, if the data have one.",
    }),
  }),
});

builder.objectField(RunType, "denoising", (t) =>
  t.field({
    type: DenoisingType,
    description: "For a `dstpp` run: how it draws the next event of one sequence of its data.",
    args: {
      ...drawArgs(t.arg),
      samples: t.arg.int({ description: "How many to follow, up to 1,000. By default 300." }),
      seed: t.arg.int({ description: "For its random numbers. By default 0." }),
    },
    resolve: async (run, request, context) =>
      context.compute("denoising", {
        ...given(request),
        runId: run.id,
        versionId: (await requireRunData(context, run)).id,
      }),
  }),
);
