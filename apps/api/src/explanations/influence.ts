import { type Clock, formatTime } from "@aftershock/events";
import type {
  Attribution,
  Coupling,
  EventPlace,
  ExplainedCurve,
  ExplainedEvent,
  GroupInfluence,
  Influence,
} from "@aftershock/inference";
import type { ObjectFieldBuilder } from "@pothos/core";
import { builder, type Types } from "../graphql/builder";

export type Clocked<Shape> = Shape & { clock: Clock };

export function onClock<Shape>(items: Shape[], clock: Clock): Clocked<Shape>[] {
  return items.map((item) => ({ ...item, clock }));
}

function placeFields(t: ObjectFieldBuilder<Types, Clocked<EventPlace>>) {
  return {
    index: t.exposeInt("index", { description: "Its place in the sequence, counting from 0." }),
    time: t.field({ type: "EventTime", description: "When it happened.", resolve: (e) => formatTime(e.time, e.clock) }),
    mark: t.exposeString("mark", { description: "Its kind." }),
  };
}

function influenceFields(t: ObjectFieldBuilder<Types, Influence>) {
  return {
    lifetimeInfluence: t.exposeFloat("lifetimeInfluence", {
      description:
        "How far it moved the intensities, up or down, summed over time and marks (DF|Λ|), in expected events.",
    }),
    netInfluence: t.exposeFloat("netInfluence", {
      description: "The events it encouraged, less those it held back (DFΛ).",
    }),
    netInfluenceByMark: t.exposeFloatList("netInfluenceByMark", {
      description: "The same, for each of the model's marks.",
    }),
  };
}

function matrixField<Shape>(
  t: ObjectFieldBuilder<Types, Shape>,
  description: string,
  resolve: (shape: Shape) => number[][],
) {
  return t.field({ type: t.listRef(t.listRef("Float")), description, resolve });
}

export const ExplainedEventType = builder.objectRef<Clocked<ExplainedEvent>>("ExplainedEvent").implement({
  description: "An event, with its influence on the model's intensity from then to the end of the sequence.",
  fields: (t) => ({
    ...placeFields(t as never),
    ...influenceFields(t as never),
    backgroundProbability: t.exposeFloat("backgroundProbability", {
      nullable: true,
      description: "For `hawkes`: the probability that no earlier event triggered it.",
    }),
    parent: t.exposeInt("parent", { nullable: true, description: "For `hawkes`: the index of its likeliest trigger." }),
    parentProbability: t.exposeFloat("parentProbability", {
      nullable: true,
      description: "For `hawkes`: the probability that `parent` triggered it.",
    }),
  }),
});

export const ExplainedCurveType = builder.objectRef<Clocked<ExplainedCurve>>("ExplainedCurve").implement({
  description: "The model's intensity over an explained range, in events per unit of the clock.",
  fields: (t) => ({
    times: t.field({
      type: ["EventTime"],
      description:
        "Ascending. Where events are few enough, each one's time comes twice: just before it and just after.",
      resolve: ({ times, clock }) => times.map((time) => formatTime(time, clock)),
    }),
    intensity: matrixField(t, "For each of the model's marks, at `times`.", (curve) => curve.intensity),
  }),
});

export const GroupInfluenceType = builder.objectRef<GroupInfluence>("GroupInfluence").implement({
  description: "What a group of events does to the intensity over an explained range. Curves are [marks][times].",
  fields: (t) => ({
    size: t.exposeInt("size", { description: "How many events it holds, among those that can affect the range." }),
    ...influenceFields(t as never),
    particle: matrixField(t, "The sum of its particles; for `hhp`, before the softplus.", (group) => group.particle),
    influence: matrixField(t, "The intensity, less what it would be without them (DFλ).", (group) => group.influence),
    cumulativeInfluence: matrixField(
      t,
      "The integral of `influence` so far (DFΛ).",
      (group) => group.cumulativeInfluence,
    ),
  }),
});

const SourceType = builder.objectRef<Clocked<Attribution["sources"][number]>>("AttributionSource").implement({
  description: "An earlier event, and what it did to the intensity of a later one.",
  fields: (t) => ({
    ...placeFields(t as never),
    influence: t.exposeFloat("influence", {
      description: "How far it raised that intensity; negative if it lowered it.",
    }),
  }),
});

export const AttributionType = builder.objectRef<Clocked<Attribution>>("Attribution").implement({
  description: "What made one event likely, in terms of its own mark's intensity just before it happened.",
  fields: (t) => ({
    ...placeFields(t as never),
    intensity: t.exposeFloat("intensity", { description: "In events per unit of the clock." }),
    baseline: t.exposeFloat("baseline", { description: "What that would be with no earlier events' particles." }),
    sources: t.field({
      type: [SourceType],
      description: "The earlier events that moved it most, strongest first.",
      resolve: ({ sources, clock }) => onClock(sources, clock),
    }),
  }),
});

const EventPlaceType = builder.objectRef<Clocked<EventPlace>>("EventPlace").implement({
  description: "An event, and where it lies in its sequence.",
  fields: (t) => placeFields(t),
});

export const CouplingType = builder.objectRef<Clocked<Coupling>>("Coupling").implement({
  description: "How far each pair's joint lifetime influence is from the sum of its two single ones. For `hawkes`, 0.",
  fields: (t) => ({
    events: t.field({ type: [EventPlaceType], description: "In order.", resolve: (c) => onClock(c.events, c.clock) }),
    values: matrixField(t, "For each pair of `events`, in expected events.", (coupling) => coupling.values),
  }),
});
