import { InputError } from "@aftershock/base";
import type { FittedModel } from "@aftershock/inference";
import { formatCount } from "@aftershock/report";

/** Events × marks that a server explains in one request, where influences have a closed form. */
const CLOSED_FORM_CELLS = 20_000_000;
/** The same where they must be integrated. It takes about half a minute. */
const INTEGRATED_CELLS = 200_000;

/** The most events that a server explains with this model in one request. */
export function mostEventsAtOnce(model: FittedModel, integratedCells = INTEGRATED_CELLS): number {
  return eventsWithin(model.process.particles?.isAdditive ? CLOSED_FORM_CELLS : integratedCells, model);
}

/** An event costs about as much as two more marks would. */
export function eventsWithin(cells: number, { marks }: FittedModel): number {
  return Math.ceil(cells / (marks.length + 2));
}

export function checkEventsAtOnce(events: number, most: number): void {
  if (events <= most) return;
  throw new InputError(
    `This covers ${formatCount(events)} events, and with this model a server explains at most ${formatCount(most)} ` +
      `in one request. Add --limit ${most}, or download the model and explain with files.`,
  );
}
