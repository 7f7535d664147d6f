import { z } from "zod";
import { eventTime, field, record } from "../fields";
import { countResult } from "../standard-fields";

const period = record("ScenarioPeriod", "The events of one period under a scenario.", {
  from: field(eventTime, "Where it begins."),
  to: field(eventTime, "Where it ends."),
  count: field(countResult, "How many events."),
});

export const scenarioResult = record(
  "ScenarioForecast",
  "The total, or else the first sequence's forecast, under other values of the covariates.",
  {
    settings: field(z.array(z.string()), "The values that were set."),
    count: field(countResult, "How many events."),
    difference: field(z.number(), "Its mean less that of the forecast itself."),
    ratio: field(z.number().nullable(), "Its mean over that of the forecast itself. Null where that is 0."),
    periods: field(z.array(period).optional(), "With `by`."),
  },
);
