import { datedExplanation, EXPLANATION_LIMITS, Explainer, type ExplainRequest, explain } from "@aftershock/inference";
import type { InputOf } from "../question";
import { timeUnitOf } from "../standard-fields";
import { defineRun, inOneCall } from "../steps";
import { explainQuestion } from "./schema";
import { checkEventsAtOnce, mostEventsAtOnce } from "./work-limit";

/** In the result of one event, beside its influence on each mark. */
const NUMBERS_PER_EVENT = 8;
/** In the results of all events, for a server. */
const MOST_EVENT_NUMBERS = 900_000;
/** The intensity, and a group's particle, influence and cumulative influence. */
const CURVES_OF_GROUP = 4;
const DEFAULT_POINTS = 1000;

export const explainRun = defineRun(explainQuestion, {
  async size({ input, model, events }) {
    const fitted = await model();
    const request = requestOf(input);
    const { eventCount } = new Explainer(fitted, await events(), request);
    const marks = fitted.marks.length;
    const perEvent = NUMBERS_PER_EVENT + marks;
    checkEventsAtOnce(eventCount, Math.min(mostEventsAtOnce(fitted), Math.floor(MOST_EVENT_NUMBERS / perEvent)));
    const perCurve = Math.min((request.points ?? DEFAULT_POINTS) * marks, EXPLANATION_LIMITS.curveValues);
    const curves = request.group ? CURVES_OF_GROUP : Number(request.points !== undefined);
    return eventCount * perEvent + curves * perCurve;
  },
  ...inOneCall(async ({ input, model, events, onProgress }) => {
    const fitted = await model();
    const log = await events();
    const explanation = datedExplanation(await explain(fitted, log, requestOf(input), { onProgress }));
    if (input.sequence === undefined && log.sequences.length > 1) {
      explanation.warnings.push(
        `This is sequence "${explanation.sequence}" of ${log.sequences.length}. Pick another with --sequence-id, or ` +
          "cover them all with --by-mark.",
      );
    }
    return { result: { model: fitted.name, timeUnit: timeUnitOf(log.clock), ...explanation } };
  }),
});

function requestOf(input: InputOf<typeof explainQuestion>): ExplainRequest {
  const { sequence, from, until, limit, points, event, coupling } = input;
  const group = { events: input.without, marks: input.withoutMark, from: input.withoutFrom, to: input.withoutUntil };
  const hasGroup = Object.values(group).some((condition) => condition !== undefined);
  return { sequence, from, to: until, limit, points, group: hasGroup ? group : undefined, attribute: event, coupling };
}
