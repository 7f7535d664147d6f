import { InputError } from "@aftershock/base";
import {
  alignLog,
  type EventLog,
  type EventSequence,
  OTHER_MARK,
  pickEvents,
  shareCovariates,
  spreadTies,
  UNMARKED,
} from "@aftershock/events";
import { checkAttributes } from "./attribute-terms";
import { checkCovariates } from "./covariates/terms";
import type { Model } from "./point-process";
import { withoutOpening } from "./sequence-span";

/**
 * A log as `PointProcess.read` wants it: with the model's marks and unit of time, and its ties spread as they were
 * in training. Marks that the model does not know are refused, or left out with a warning.
 */
export function prepareLog(
  model: Model,
  data: EventLog,
  skipUnknownMarks = false,
): { log: EventLog; warnings: string[] } {
  checkSpace(model, data);
  const { log, warnings } = skipUnknownMarks ? withoutUnknownMarks(model, data) : { log: data, warnings: [] };
  if (model.clock.kind !== data.clock.kind) {
    const [fitted, given] = [model, data].map(({ clock }) =>
      clock.kind === "date" ? `dates in ${clock.unit}s` : "plain numbers",
    );
    warnings.push(`The model was fitted to ${fitted} and these times are ${given}. They are taken to have one unit.`);
  }
  if (
    model.clock.kind === "date" &&
    model.clock.zone &&
    model.clock.zone !== "UTC" &&
    data.clock.kind === "date" &&
    !data.clock.zone
  ) {
    const { zone } = model.clock;
    warnings.push(
      `The model was fitted in the zone ${zone}, and these data name none. If their times have no offset, read them with --timezone ${zone}.`,
    );
  }
  warnings.push(
    ...checkCovariates(model.covariates ?? [], data.covariates),
    ...checkAttributes(model.attributes, data),
  );
  const resolution = model.resolution ?? { step: 1e-9 * model.meanGap, rounded: false, coarse: false };
  const spread = shareCovariates(spreadTies(alignLog(log, model), resolution));
  return { log: model.ends ? { ...spread, sequences: spread.sequences.map(withoutOpening) } : spread, warnings };
}

/** For questions whose times and answers are on the data's clock, which must then be the model's too. */
export function checkTimeUnit({ clock: wanted }: Model, { clock }: EventLog): void {
  if (wanted.kind !== "date" || clock.kind !== "date" || wanted.unit === clock.unit) return;
  throw new InputError(
    `The model counts time in ${wanted.unit}s and the data in ${clock.unit}s. Read the data with the time unit "${wanted.unit}".`,
  );
}

function checkSpace({ space: wanted }: Model, { space }: EventLog): void {
  if (!wanted) return;
  if (space?.dimensions === wanted.dimensions && (space.kind === "places") === (wanted.kind === "places")) return;
  const needed = wanted.kind === "places" ? "a place" : `${wanted.dimensions} coordinates`;
  throw new InputError(
    `The model needs ${needed} for each event, and the data do not have that. Name the position columns.`,
  );
}

function withoutUnknownMarks({ marks }: Model, log: EventLog): { log: EventLog; warnings: string[] } {
  const known = new Set(marks);
  const unknown = log.marks.map((mark) => !known.has(mark));
  // Models with a catch-all mark need nothing left out, and data with no mark in common are better refused.
  const isCatchAll = known.has(OTHER_MARK) || (marks.length === 1 && known.has(UNMARKED));
  if (isCatchAll || !unknown.includes(true) || !unknown.includes(false)) return { log, warnings: [] };

  let dropped = 0;
  const sequences = log.sequences.map((sequence) => {
    const kept = knownEvents(sequence, unknown);
    dropped += sequence.marks.length - kept.length;
    const history = kept.filter((event) => event < (sequence.history ?? 0)).length;
    return { ...sequence, ...pickEvents(sequence, kept), history };
  });
  const example = log.marks[unknown.indexOf(true)];
  const warning = `Left out ${dropped} of the events, whose marks the model has never seen (such as "${example}").`;
  return { log: { ...log, sequences }, warnings: dropped > 0 ? [warning] : [] };
}

/** The places of the events that `prepareLog` keeps of a sequence, where it leaves out unknown marks. */
export function keptEvents({ marks }: Model, log: EventLog, sequence: EventSequence): Int32Array {
  const known = new Set(marks);
  return knownEvents(
    sequence,
    log.marks.map((mark) => !known.has(mark)),
  );
}

function knownEvents({ marks }: EventSequence, unknown: boolean[]): Int32Array {
  return Int32Array.from(marks.keys()).filter((event) => !unknown[marks[event]]);
}
