import { formatNumber, note, shortText, type View } from "@aftershock/report";
import { type Effects, effectsResult } from "./schema";

const MOST_SENTENCES = 4;

/** The effects among a fit's parameters. A plug-in's may have another shape, and then count as none. */
export function effectsOf(parameters: unknown): Effects {
  return effectsResult.safeParse((parameters as { effects?: unknown } | undefined)?.effects).data ?? [];
}

export function effectViews(effects: Effects = []): View[] {
  if (effects.length === 0) return [];
  const clear = effects.filter(isClear);
  const unclear = effects.filter((effect) => !isClear(effect)).map(({ name }) => shortText(name));
  const sentences = [
    ...clear.slice(0, MOST_SENTENCES).map(effectSentence),
    ...(unclear.length > 0 && unclear.length <= MOST_SENTENCES ? [`No clear effect: ${unclear.join(", ")}.`] : []),
    ...(clear.length === 0 && unclear.length > MOST_SENTENCES ? ["No covariate has a clear effect."] : []),
  ];
  return [
    note(sentences.join(" ")),
    {
      kind: "table",
      id: "effects",
      title: "Effects of the covariates",
      description:
        "What each multiplies the rate by, the others held fixed. An interval that holds 1 shows no clear effect. " +
        "It is an association, and may have another cause.",
      columns: [
        { key: "name", heading: "Covariate", type: "text" },
        { key: "against", heading: "For", type: "text" },
        { key: "rate_ratio", heading: "Rate ratio", type: "number", digits: 4 },
        { key: "low", toKey: "high", heading: "95% interval", type: "number", digits: 4 },
        { key: "finding", heading: "Finding", type: "text" },
      ],
      rows: effects.map((effect) => ({
        name: effect.name,
        against: effect.reference === undefined ? "one more, or yes" : `against ${effect.reference}`,
        rate_ratio: effect.rateRatio,
        low: effect.interval[0],
        high: effect.interval[1],
        finding: isClear(effect) ? `${effect.rateRatio > 1 ? "more" : "fewer"} events` : "no clear effect",
      })),
    },
  ];
}

function isClear({ interval: [low, high] }: Effects[number]): boolean {
  return low > 1 || high < 1;
}

function effectSentence({ name, rateRatio, reference }: Effects[number]): string {
  const change =
    rateRatio >= 3
      ? `${formatNumber(rateRatio, 2)} times as high`
      : `${formatNumber(100 * Math.abs(rateRatio - 1), 2)}% ${rateRatio > 1 ? "higher" : "lower"}`;
  return reference === undefined
    ? `The rate is ${change} for each unit of ${shortText(name)}.`
    : `The rate is ${change} with ${shortText(name)} than with ${shortText(reference)}.`;
}
