import type { PlacedEvent } from "@aftershock/inference";
import type { Sampler } from "@aftershock/process";
import type { ArgBuilder } from "@pothos/core";
import { builder, type Types } from "../graphql/builder";

export const SamplerType = builder.enumType("Sampler", {
  description: "How a `dstpp` model turns noise into an event.",
  values: {
    FAST: { value: "fast" as Sampler, description: "A few steps of the probability-flow ODE." },
    ANCESTRAL: { value: "ancestral" as Sampler, description: "Many steps of the reverse Markov chain." },
  },
});

export const PlacedEventType = builder
  .objectRef<PlacedEvent<number | string> & { wait?: number }>("PlacedEvent")
  .implement({
    description: "A sampled or observed event, with where it fell.",
    fields: (t) => ({
      time: t.expose("time", { type: "EventTime", description: "When it falls." }),
      wait: t.exposeFloat("wait", { nullable: true, description: "For a next event, how long after `from`." }),
      mark: t.exposeString("mark", { description: "Its mark." }),
      position: t.exposeFloatList("position", { nullable: true, description: "Its coordinates, where it has them." }),
      place: t.exposeString("place", { nullable: true, description: "Its place, where positions are discrete." }),
      magnitude: t.exposeFloat("magnitude", { nullable: true, description: "Its magnitude, where it has one." }),
    }),
  });

/** The arguments that say which history to go on from, and how to draw. */
export function drawArgs(arg: ArgBuilder<Types>) {
  return {
    sequence: arg.string({ description: "The sequence to go on from. By default, the last." }),
    at: arg({ type: "EventTime", description: "Stand at this time. Later events are what really happened." }),
    sampler: arg({ type: SamplerType, description: "For `dstpp`. By default, as it was fitted." }),
    steps: arg.int({ description: "The steps of that sampler, from 2 to 1,000. By default, as it was fitted." }),
  };
}
