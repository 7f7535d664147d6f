import { z } from "zod";
import { choice, field, record } from "../fields";

export function covariatesAheadInput(
  byDefault: string,
): z.ZodOptional<z.ZodEnum<{ known: "known"; unknown: "unknown" }>> {
  return field(
    choice("CovariatesAhead", "Whether the covariates after an origin were known there.", {
      known: "They are planned, as promotions are, and are read.",
      unknown: "They are observed, as the weather is, and only the rows that had begun are read.",
    }).optional(),
    `Whether the covariates after the origin were known there. ${byDefault}`,
    { flag: "--covariates-ahead <answer>" },
  );
}

const settings = z.array(z.string().max(2000)).max(100).optional();

export const scenarioInputs = {
  assume: field(
    settings,
    "A covariate's value over the horizon, in place of the table's: `promotion=no`, or `rain=5@2024-03-01..2024-03-08`.",
    { flag: "--assume <name=value>" },
  ),
  scenario: field(settings, "Also forecast with this value of a covariate, written as for `assume`, and compare.", {
    flag: "--scenario <name=value>",
  }),
};

export const effectsResult = z.array(
  record("Effect", "What a covariate multiplies the rate of events by.", {
    name: field(z.string(), "The covariate, or one of its categories as `weather=snow`."),
    rateRatio: field(z.number(), "For one more unit, for yes against no, or for the category against `reference`."),
    interval: field(z.array(z.number()), "The two ends of its 95% interval, which allows for clustering."),
    reference: field(z.string().optional(), "The category that it is compared with."),
  }),
);

export type Effects = z.output<typeof effectsResult>;
