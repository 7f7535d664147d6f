import {
  ChangePointSearch,
  datedChangePoints,
  describeDifferences,
  resolveChangePointRequest,
} from "@aftershock/changepoints";
import type { InputOf } from "../question";
import { timeUnitOf } from "../standard-fields";
import { defineRun, type QuestionContext } from "../steps";
import { type Change, changePointsQuestion } from "./schema";

type Context = QuestionContext<InputOf<typeof changePointsQuestion>>;

/** The sequences, windows and restarts of a search are its parts. Each part sets up the detector anew. */
export const changePointsRun = defineRun(changePointsQuestion, {
  check: resolveChangePointRequest,
  plan: async (context) => {
    const search = await searchOf(context);
    return context.isAlone ? [{ from: 0, to: search.tasks }] : search.parts();
  },
  runPart: async (part, context) => (await searchOf(context)).run(part, { onProgress: context.onProgress }),
  merge: async (outcomes, context) => {
    const { clock } = await context.events();
    const found = datedChangePoints((await searchOf(context)).combine(outcomes), clock);
    return { result: { ...found, timeUnit: timeUnitOf(clock) } };
  },
  news: ({ changePoints }, previous) => {
    const fresh = changePoints.filter((change) => !previous?.changePoints.some((known) => isSame(change, known)));
    const latest = fresh.at(-1);
    if (!latest) return undefined;
    const others = fresh.length > 1 ? `, and ${fresh.length - 1} more` : "";
    return `A change at ${latest.time} (${describeDifferences(latest.differences)})${others}`;
  },
});

async function searchOf({ input, seed, events }: Context): Promise<ChangePointSearch> {
  return ChangePointSearch.of(await events(), { ...input, seed });
}

/** More events move a change a little, so two are the same change where their intervals overlap. */
function isSame(a: Change, b: Change): boolean {
  const order = (time: number | string): number => (typeof time === "string" ? Date.parse(time) : time);
  const reaches = (early: Change, late: Change): boolean => order(early.interval.end) >= order(late.interval.start);
  return a.sequence === b.sequence && reaches(a, b) && reaches(b, a);
}
