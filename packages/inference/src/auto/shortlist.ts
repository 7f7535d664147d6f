import type { EventLog } from "@aftershock/events";
import { UNIT_MILLISECONDS } from "@aftershock/events";
import type { AutoCandidate, ModelDefinition } from "@aftershock/process";
import { scoredEvents } from "@aftershock/process";
import type { ModelInputs } from "../fitting/inputs";
import { measureScaling } from "../fitting/scaling";

/** A candidate that suits the data, with the options that differ from its defaults. */
export interface Entry {
  definition: ModelDefinition;
  options: Record<string, unknown>;
  /** About how many seconds of one core its whole fit takes. */
  seconds: number;
}

/** Short sequences cannot fill a batch, so an epoch never costs less than this many events do. */
const LEAST_EPOCH_EVENTS = 12_000;
/** No network is planned to take more than this share of the budget; on large data it gets fewer epochs. */
const LARGEST_SHARE = 0.25;
const FEWEST_EPOCHS = 2;

/**
 * The models that suit the data, and those of them that the budget has no room for. It depends on the size of the data
 * and never on a clock, so that the same seed gives the same result on any machine that keeps to the budget.
 */
export function shortlist(
  models: readonly ModelDefinition[],
  train: EventLog,
  { budget, space }: { budget: number; space: boolean },
  { covariates }: ModelInputs = {},
): { entries: Entry[]; skipped: Entry[] } {
  const { count: events, spans } = scoredEvents(train);
  const time = spans.reduce((total, { start, end }) => total + end - start, 0);
  const days = train.clock.kind === "date" ? (time * UNIT_MILLISECONDS[train.clock.unit]) / UNIT_MILLISECONDS.day : 0;
  const hasMagnitudes = train.sequences.some((sequence) => sequence.magnitudes);
  const entries: Entry[] = [];
  const skipped: Entry[] = [];
  let planned = 0;
  const { logGapDeviation } = measureScaling(train);
  for (const { definition, options = {}, cost, ...suits } of rankedCandidates(models)) {
    const { leastEvents = 0, leastDays = 0, mostLogGapDeviation = Infinity } = suits;
    if (events < leastEvents || days < leastDays || logGapDeviation > mostLogGapDeviation) continue;
    if (definition.answers.includes("space") && !(space && train.space)) continue;
    // A member that is blind to the covariates would water down their effect on a forecast.
    if (covariates && !definition.readsCovariates && !definition.answers.includes("space")) continue;
    const defaults = definition.options.parse(options);
    if (definition.refuse?.(defaults, "mle", { ...train, hasMagnitudes })) continue;

    const entry = { definition, options, seconds: (cost * events) / 1e6 };
    if (definition.neural) {
      const epoch = (cost * Math.max(events, LEAST_EPOCH_EVENTS)) / 1e6;
      const affordable = Math.max(FEWEST_EPOCHS, Math.floor((LARGEST_SHARE * budget) / epoch));
      if (affordable < Number(defaults.epochs)) entry.options = { ...options, epochs: affordable };
      entry.seconds = epoch * Math.min(affordable, Number(defaults.epochs));
    }
    const fits = entries.length === 0 || planned + entry.seconds <= budget * 0.8;
    if (fits) planned += entry.seconds;
    (fits ? entries : skipped).push(entry);
  }
  return { entries, skipped };
}

function rankedCandidates(models: readonly ModelDefinition[]): (AutoCandidate & { definition: ModelDefinition })[] {
  const rankOf = ({ rank = Number.MAX_SAFE_INTEGER }: AutoCandidate): number => rank;
  return models
    .flatMap((definition) => (definition.auto ?? []).map((candidate) => ({ ...candidate, definition })))
    .sort((a, b) => rankOf(a) - rankOf(b));
}
