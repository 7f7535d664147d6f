import type { Completeness } from "@aftershock/events";
import { builder } from "../graphql/builder";

type Dated = Completeness<number | string>;

const PeriodType = builder.objectRef<NonNullable<Dated["periods"]>[number]>("CompletenessPeriod").implement({
  description: "A stretch of time in which a catalogue was about equally complete.",
  fields: (t) => ({
    from: t.expose("from", { type: "EventTime", description: "About where it begins." }),
    to: t.expose("to", { type: "EventTime", description: "About where it ends." }),
    magnitude: t.exposeFloat("magnitude", { description: "Its magnitude of completeness." }),
  }),
});

const BinType = builder.objectRef<Dated["bins"][number]>("MagnitudeBin").implement({
  description: "A bin of the frequency–magnitude distribution.",
  fields: (t) => ({
    magnitude: t.exposeFloat("magnitude", { description: "Where it begins." }),
    events: t.exposeInt("events", { description: "How many it holds." }),
  }),
});

export const CompletenessType = builder.objectRef<Dated>("Completeness").implement({
  description: "From which magnitude on a catalogue lists every event, and the Gutenberg–Richter law of those.",
  fields: (t) => ({
    magnitude: t.exposeFloat("magnitude", { description: "The magnitude of completeness." }),
    bValue: t.exposeFloat("bValue", { description: "Each unit of magnitude makes events 10^b times rarer." }),
    bValueError: t.exposeFloat("bValueError", { description: "The b-value's standard error." }),
    events: t.exposeInt("events", { description: "How many events reach the magnitude of completeness." }),
    step: t.exposeFloat("step", { description: "What magnitudes are rounded to, or 0." }),
    periods: t.expose("periods", {
      type: [PeriodType],
      nullable: true,
      description: "Set if completeness changes over time.",
    }),
    bins: t.expose("bins", { type: [BinType], description: "All events, by magnitude." }),
  }),
});
