import { defineModel, type ModelDefinition } from "@aftershock/process";
import { drivenProcess } from "../driven-process";
import { storedValues } from "../fit-by-solver";
import { fitCalendarHawkes } from "./fit";
import { Ladder } from "./ladder";
import { calendarHawkesOptions } from "./options";
import { calendarHawkesProcess } from "./process";
import { restoreCalendar, withFactor } from "./stored-calendar";

export const calendarHawkes: ModelDefinition<typeof calendarHawkesOptions> = defineModel({
  name: "calendar-hawkes",
  title: "Calendar Hawkes process",
  summary:
    "A level that drifts and bursts of every length, on a clock that follows the local day, week, year and holidays.",
  options: calendarHawkesOptions,
  objectives: ["mle"],
  answers: ["predict", "forecast", "parameters"],
  neural: false,
  readsUnobserved: true,
  readsCovariates: true,
  auto: [{ rank: 15, cost: 20, leastEvents: 300 }],
  refuse: ({ period }, _, data) =>
    period > 0 && data?.clock.kind === "date"
      ? 'The option "period" is for plain numbers. Dates follow their calendar.'
      : undefined,
  fit: fitCalendarHawkes,
  restore: async (spec, state) => {
    const rungs = 1 + (state.arrays.memories?.values.length ?? 0);
    const memories = Float64Array.of(Infinity, ...storedValues(state, "memories", rungs - 1));
    const calendar = await restoreCalendar(state.facts?.calendar, spec.clock);
    return drivenProcess(spec, state, (factor) =>
      calendarHawkesProcess({
        ...withFactor(calendar, factor),
        ladder: new Ladder(memories, storedValues(state, "rate", 1)[0]),
        weights: storedValues(state, "weights", rungs),
        masses: storedValues(state, "masses", rungs),
        information: storedValues(state, "information", rungs * rungs),
        markCounts: storedValues(state, "markCounts", spec.marks.length),
      }),
    );
  },
});
