import type { JobControl } from "@aftershock/base";
import type { EventLog } from "@aftershock/events";
import type { Model } from "@aftershock/process";
import { Explainer } from "./explainer";
import type { ExplainedEvent, ExplainRequest, Explanation } from "./results";

const USUALLY_COUPLED = 32;

/**
 * Traces the predictions of a model with particles, such as `hawkes` or `hhp`, along one sequence back to its earlier
 * events. This describes the model, and is no evidence of causes.
 */
export async function explain(
  model: Model,
  data: EventLog,
  request: ExplainRequest = {},
  control?: JobControl,
): Promise<Explanation> {
  const explainer = new Explainer(model, data, request, control);
  const { points, group, attribute, coupling } = request;
  const attribution = attribute === undefined ? undefined : explainer.attribution(attribute);
  const curve = points !== undefined || group ? explainer.curve(points) : undefined;
  const traced = group && (await explainer.group(group, points));
  const { events, warnings } = await explainer.events();
  const coupled = coupling
    ? await explainer.coupling(coupling === true ? mostInfluential(events) : coupling)
    : undefined;
  return { ...explainer.range, events, curve, group: traced, attribution, coupling: coupled, warnings };
}

/** The indices of the events with the largest lifetime influence, largest first. */
export function mostInfluential(events: ExplainedEvent[], count = USUALLY_COUPLED): number[] {
  const ranked = events.toSorted((a, b) => b.lifetimeInfluence - a.lifetimeInfluence);
  return ranked.slice(0, count).map(({ index }) => index);
}
