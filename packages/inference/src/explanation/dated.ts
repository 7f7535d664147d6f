// Explanations and their parts with times as JSON shows them: ISO 8601 where the data have dates.
import { type Clock, formatTime } from "@aftershock/events";
import type { Attribution, Coupling, EventPlace, ExplainedCurve, Explanation } from "./results";

type Time = number | string;

export function datedExplanation(explanation: Explanation): Explanation<Time> {
  const { clock, events, curve, attribution, coupling } = explanation;
  return {
    ...explanation,
    from: formatTime(explanation.from, clock),
    to: formatTime(explanation.to, clock),
    sequenceStart: formatTime(explanation.sequenceStart, clock),
    sequenceEnd: formatTime(explanation.sequenceEnd, clock),
    events: datedPlaces(events, clock),
    curve: curve && datedCurve(curve, clock),
    attribution: attribution && datedAttribution(attribution, clock),
    coupling: coupling && datedCoupling(coupling, clock),
  };
}

export function datedPlaces<Event extends EventPlace>(
  events: Event[],
  clock: Clock,
): (Omit<Event, "time"> & { time: Time })[] {
  return events.map((event) => ({ ...event, time: formatTime(event.time, clock) }));
}

export function datedCurve(curve: ExplainedCurve, clock: Clock): ExplainedCurve<Time> {
  return { ...curve, times: curve.times.map((time) => formatTime(time, clock)) };
}

export function datedAttribution(attribution: Attribution, clock: Clock): Attribution<Time> {
  return {
    ...attribution,
    time: formatTime(attribution.time, clock),
    sources: datedPlaces(attribution.sources, clock),
  };
}

export function datedCoupling(coupling: Coupling, clock: Clock): Coupling<Time> {
  return { ...coupling, events: datedPlaces(coupling.events, clock) };
}
