import { PRODUCT_VERSION } from "@aftershock/base/installation";
import { type Clock, countTies, detectResolution, type EventLog } from "@aftershock/events";
import { markShares } from "@aftershock/process";
import { type FittedModel, restoreModel } from "../fitting/fitted-model";
import { byHand, stateOf, typedProcess } from "./definition";

/**
 * A model that any question takes, from a named process and parameters typed by hand, such as
 * `modelByHand("hawkes", { baseline: 0.5, branching: 0.8, decay: 2 }, log)`. Rates are in the log's unit of time, and
 * lists follow the order of its marks, unless `marks` names others. A process of one mark takes all events for one kind.
 */
export function modelByHand(
  process: string,
  parameters: Record<string, unknown> = {},
  log?: EventLog,
): Promise<FittedModel> {
  const options = { process, parameters };
  const typed = typedProcess(options, log?.marks.length ?? 1);
  const keepsOwnMarks =
    !log ||
    Array.isArray(parameters.marks) ||
    (typed.marks.length !== log.marks.length &&
      (typed.marks.length === 1 || log.marks.every((mark) => typed.marks.includes(mark))));
  const marks = keepsOwnMarks ? typed.marks : log.marks;
  const clock: Clock = log?.clock ?? typed.clock;
  const { meanGap } = typed;
  const shares = log ? markShares(log) : [];
  const header = {
    name: byHand.name,
    objective: byHand.objectives[0],
    seed: 0,
    productVersion: PRODUCT_VERSION,
    spec: { options, marks, clock, scaling: { meanGap, logGapMean: 0, logGapDeviation: 1 } },
    markShares: marks.map((mark) => (marks.length === 1 ? 1 : (shares[log?.marks.indexOf(mark) ?? -1] ?? 0))),
    // Nothing was fitted that could exploit rounded times, so only ties are a reason to move them.
    resolution:
      log && countTies(log) > 0 ? detectResolution(log) : { step: 1e-9 * meanGap, rounded: false, coarse: false },
  };
  return restoreModel(header, stateOf(typed.process));
}
