import type { EventLog } from "@aftershock/events";
import { UNIT_MILLISECONDS } from "@aftershock/events";
import type { ModelDefinition } from "@aftershock/process";
import { scoredEvents } from "@aftershock/process";

/** A model worth trying, with the options that differ from its defaults. */
export interface Entry {
  definition: ModelDefinition;
  options: Record<string, unknown>;
  /** About how many seconds of one core its whole fit takes. */
  seconds: number;
}

interface Prospect {
  model: string;
  options?: Record<string, unknown>;
  /** Microseconds for each event: for a network in each epoch, and otherwise in the whole fit. */
  cost: number;
  leastEvents?: number;
  /** The least span of a log of dates, in days, over which a cycle can be seen. */
  leastDays?: number;
}

/** In order of promise for their cost, since those at the end are the first to be left out of a small budget. */
const PROSPECTS: Prospect[] = [
  { model: "poisson", cost: 0.1 },
  { model: "hawkes", cost: 20, leastEvents: 20 },
  { model: "kde", cost: 50 },
  { model: "marked-lnm", cost: 2, leastEvents: 300 },
  { model: "hhp", cost: 4, leastEvents: 300 },
  { model: "marked-lnm", options: { calendar: "daily" }, cost: 2, leastEvents: 1000, leastDays: 5 },
  { model: "marked-lnm", options: { calendar: "weekly" }, cost: 2, leastEvents: 2000, leastDays: 35 },
  { model: "hhp", options: { calendar: "weekly" }, cost: 4, leastEvents: 2000, leastDays: 35 },
  { model: "hawkes", options: { kernel: "sum-of-exponentials" }, cost: 80, leastEvents: 100 },
  { model: "etas", cost: 500, leastEvents: 100 },
  { model: "kernel-mixture", cost: 80, leastEvents: 1000 },
  { model: "self-correcting", cost: 20, leastEvents: 20 },
  {
    model: "hawkes",
    options: { kernel: "sum-of-exponentials", baseline: "daily" },
    cost: 100,
    leastEvents: 300,
    leastDays: 5,
  },
  {
    model: "hawkes",
    options: { kernel: "sum-of-exponentials", baseline: "weekly" },
    cost: 100,
    leastEvents: 1000,
    leastDays: 35,
  },
  { model: "lognormmix", cost: 2, leastEvents: 2000 },
  { model: "dstpp", cost: 60, leastEvents: 1000 },
  { model: "ifnmtpp", cost: 10, leastEvents: 5000 },
  { model: "nhp", cost: 8, leastEvents: 10_000 },
  { model: "s2p2", cost: 30, leastEvents: 10_000 },
];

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
): { entries: Entry[]; skipped: Entry[] } {
  const { count: events, spans } = scoredEvents(train);
  const time = spans.reduce((total, { start, end }) => total + end - start, 0);
  const days = train.clock.kind === "date" ? (time * UNIT_MILLISECONDS[train.clock.unit]) / UNIT_MILLISECONDS.day : 0;
  const hasMagnitudes = train.sequences.some((sequence) => sequence.magnitudes);
  const entries: Entry[] = [];
  const skipped: Entry[] = [];
  let planned = 0;
  for (const { model, options = {}, cost, leastEvents = 0, leastDays = 0 } of PROSPECTS) {
    const definition = models.find(({ name }) => name === model);
    if (!definition || events < leastEvents || days < leastDays) continue;
    if (definition.answers.includes("space") && !(space && train.space)) continue;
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
