import { checkNumber, checkWholeNumber, InputError } from "@aftershock/base";
import {
  countBefore,
  type EventLog,
  findCompleteness,
  LEAST_USUAL_B_VALUE,
  MagnitudeDistribution,
  sliceEvents,
} from "@aftershock/events";
import type { Model } from "@aftershock/process";

const MOST_THRESHOLDS = 50;

/** How a forecast is to be counted by magnitude, as plain JSON. */
export interface MagnitudePlan {
  /** Ascending. */
  thresholds: number[];
  /** Where paths have no magnitudes: the share of each mark's events that reach each threshold, [thresholds][marks]. */
  shares?: number[][];
}

export interface PlannedMagnitudes {
  plan?: MagnitudePlan;
  notes: string[];
  warnings: string[];
}

export function checkMagnitudes(magnitudes: number[] = []): void {
  checkWholeNumber("The number of magnitudes", magnitudes.length, 0, MOST_THRESHOLDS);
  for (const magnitude of magnitudes) checkNumber("A magnitude", magnitude);
}

/** The events of a log in [from, to]. */
export function eventsBetween(data: EventLog, from: number, to = Infinity): EventLog {
  const sequences = data.sequences.map((sequence) =>
    sliceEvents(sequence, countBefore(sequence.times, from), countBefore(sequence.times, to, true)),
  );
  return { ...data, sequences };
}

/** The law of the magnitudes that were being listed at `at`: that of the latest period, if completeness has changed. */
export function currentLaw(data: EventLog, at?: number): MagnitudeDistribution {
  const past = eventsBetween(data, -Infinity, at);
  const latest = findCompleteness(past)?.periods?.at(-1);
  return new MagnitudeDistribution(MagnitudeDistribution.measure(latest ? eventsBetween(past, latest.from) : past));
}

/** Whether a model's paths have magnitudes of their own. */
export function drawsMagnitudes({ process }: Model): boolean {
  const paths = process.branch({ id: "", times: new Float64Array(), marks: new Int32Array(), window: { start: 0 } }, 1);
  try {
    return paths.law().sampleMagnitudes !== undefined;
  } finally {
    paths.dispose();
  }
}

/** `marks` are the forecast's. Nothing after `at` is looked at. Throws an `InputError` if the data have no magnitudes. */
export function planMagnitudes(
  data: EventLog,
  { magnitudes, at }: { magnitudes?: number[]; at?: number },
  marks: string[],
  model?: Model,
): PlannedMagnitudes {
  if (!magnitudes?.length) return { notes: [], warnings: [] };
  const thresholds = [...new Set(magnitudes)].sort((a, b) => a - b);
  const law = currentLaw(data, at);
  const warnings = law.isSeismic && thresholds[0] < law.least ? [belowCompleteness(law)] : [];
  const modelled = model?.process.parameters?.bValue;
  const bValue = Math.LOG10E / law.excess;
  const lowest = Math.min(law.isSeismic ? bValue : Infinity, typeof modelled === "number" ? modelled : Infinity);
  if (lowest < LEAST_USUAL_B_VALUE) warnings.push(lowBValue(lowest));
  if (model && drawsMagnitudes(model)) return { plan: { thresholds }, notes: [], warnings };
  if (!law.isSeismic) {
    throw new InputError(
      data.sequences.some((sequence) => sequence.magnitudes)
        ? "A forecast by magnitude needs at least ten earlier events whose magnitudes differ, and lie between −6 and 11."
        : "These data have no magnitudes. Name their column with --magnitude, or ask for no magnitudes.",
    );
  }
  const shares = thresholds.map((threshold) =>
    marks.map((mark) => {
      const { least, most } = law.sharesOfMark(data.marks.indexOf(mark));
      return most > least ? Math.max(0, Math.min(1, (law.shareFrom(threshold) - least) / (most - least))) : 0;
    }),
  );
  const note =
    `Magnitudes follow the Gutenberg–Richter law of the events from ${law.least} on, with a b-value of ` +
    `${bValue.toFixed(2)} ± ${(bValue / Math.sqrt(law.events)).toFixed(2)}. The chances leave out that error.`;
  return { plan: { thresholds, shares }, notes: [note], warnings };
}

function lowBValue(bValue: number): string {
  return (
    `The b-value is ${bValue.toFixed(2)}, where earthquakes have about 1. Small events are probably missing in much of ` +
    "the area, and the chances of large ones far too high. Keep one region, or only the larger magnitudes."
  );
}

function belowCompleteness({ least }: MagnitudeDistribution): string {
  return (
    `The catalogue is complete only from magnitude ${least} on. Below that, the counts are of the events that it ` +
    "will list, and more will happen."
  );
}
