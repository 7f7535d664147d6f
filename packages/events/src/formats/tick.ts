import { ascends } from "../table/sequence-lines";
import type { Fields } from "./records";

const SURVEYED = 100;

export function isListOfTimes(list: unknown): list is number[] {
  return Array.isArray(list) && list.every((time) => typeof time === "number") && ascends(list);
}

/**
 * Whether each list is one realisation as the tick library lays it out: a list of ascending times for each node.
 * Sequences of [time, mark] pairs nest the same way, but differ in length or have whole numbers for marks.
 */
export function holdsRealisations(lists: unknown[]): boolean {
  const realisations = lists.slice(0, SURVEYED);
  const [first] = realisations;
  if (!Array.isArray(first) || !realisations.every((nodes) => Array.isArray(nodes) && nodes.length === first.length)) {
    return false;
  }
  const nodes = realisations.flat().map((times) => (Array.isArray(times) ? times.map(asNumber) : times));
  if (nodes.length === 0 || !nodes.every(isListOfTimes)) return false;
  const arePairs = nodes.every((times) => times.length === 2 && Number.isInteger(times[1]));
  return !arePairs && !nodes.every((times) => times.length === 1);
}

function asNumber(time: unknown): unknown {
  return typeof time === "string" && /^[\d.]+$/.test(time) ? Number(time) : time;
}

/** A realisation's events, with its node as each one's mark. */
export function* realisationEvents(nodes: unknown[], sequence: string): Iterable<Fields> {
  for (const [mark, times] of nodes.entries()) {
    for (const time of Array.isArray(times) ? times : [times]) yield { sequence, time, mark };
  }
}
