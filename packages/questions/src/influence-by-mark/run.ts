import { countEvents } from "@aftershock/events";
import { influenceByMark } from "@aftershock/inference";
import { checkEventsAtOnce, mostEventsAtOnce } from "../explain/work-limit";
import { defineRun, inOneCall } from "../steps";
import { influenceByMarkQuestion } from "./schema";

export const influenceByMarkRun = defineRun(influenceByMarkQuestion, {
  async size({ input: { limit = Infinity }, model, events }) {
    const fitted = await model();
    // A model that cannot be explained at all is refused for that, when it is asked.
    if (!fitted.process.particles) return 0;
    checkEventsAtOnce(Math.min(limit, countEvents(await events())), mostEventsAtOnce(fitted));
    return fitted.marks.length ** 2;
  },
  ...inOneCall(async ({ input, model, events, onProgress }) => ({
    result: await influenceByMark(await model(), await events(), input, { onProgress }),
  })),
});
