import { counted, InputError } from "@aftershock/base";
import { checkAttributeKinds } from "../attributes";
import { type EventLog, type Space, UNMARKED } from "../event-log";
import { LIMITS } from "../limits";
import { joinSpans } from "../shape/unobserved";
import { withCalendarOf } from "../time/clock";
import { convertClock, indicesIn, renumber } from "./align";

/**
 * The logs with the same marks, places and unit of time: those of the first, followed by whatever the others add.
 * They also share the first zone and holidays that any has, and all unobserved spans.
 * Where they add some, `reorder` may put the names in another order.
 */
export function commonFrame(
  logs: { name: string; log: EventLog }[],
  reorder = (names: string[]): string[] => names,
): EventLog[] {
  const [first] = logs;
  for (const { name, log } of logs) {
    const own = traitsOf(log);
    const wanted = traitsOf(first.log);
    const clash = own.findIndex((trait, index) => trait !== wanted[index]);
    if (clash >= 0) {
      throw new InputError(
        `The files do not match: ${name} has ${own[clash]}, but ${first.name} has ${wanted[clash]}. Read them with the same columns.`,
      );
    }
  }
  checkAttributeKinds(logs);
  const union = (lists: string[][], limit: number, noun: string): string[] => {
    const names = [...new Set(lists.flat())];
    if (names.length > Math.max(limit, ...lists.map(({ length }) => length))) {
      throw new InputError(`Together the files have more than ${counted(limit, noun)}, which is the limit.`);
    }
    return names.length > lists[0].length ? reorder(names) : names;
  };
  const marks = union(
    logs.map(({ log }) => log.marks),
    LIMITS.marks,
    "mark",
  );
  const places = union(
    logs.map(({ log }) => placesOf(log.space)),
    LIMITS.places,
    "place",
  );
  const space = first.log.space?.kind === "places" ? { ...first.log.space, places } : first.log.space;
  const clock = logs.reduce((shared, { log }) => withCalendarOf(shared, log.clock), first.log.clock);
  const converted = logs.map(({ log }) => convertClock(log, clock));
  const unobserved = joinSpans(converted.flatMap((log) => log.unobserved ?? []));
  return converted.map((log) => {
    const markTable = indicesIn(marks, log.marks);
    const placeTable = indicesIn(places, placesOf(log.space));
    const isSame = [markTable, placeTable].every((table) => table.every((to, from) => to === from));
    const { sequences } = log;
    const renumbered = isSame
      ? sequences
      : sequences.map((sequence) => renumber(sequence, markTable, places.length > 0 ? placeTable : undefined));
    return {
      sequences: renumbered,
      marks,
      clock,
      ...(space && { space }),
      ...(unobserved.length > 0 && { unobserved }),
      ...(log.covariates && { covariates: log.covariates }),
    };
  });
}

function placesOf(space: Space | undefined): string[] {
  return space?.kind === "places" ? space.places : [];
}

/** What must agree between logs that are joined, in words. */
function traitsOf({ clock, marks, space, sequences }: EventLog): string[] {
  return [
    clock.kind === "date" ? "dates" : "plain numbers for times",
    marks.length === 1 && marks[0] === UNMARKED ? "no marks" : "marks",
    space?.kind === "places"
      ? "named places"
      : space
        ? `positions with ${counted(space.dimensions, "coordinate")}`
        : "no positions",
    sequences.some((sequence) => sequence.magnitudes) ? "magnitudes" : "no magnitudes",
  ];
}
