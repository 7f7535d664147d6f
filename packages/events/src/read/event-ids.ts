import { counted, InputError, quoted } from "@aftershock/base";
import type { EventSequence } from "../event-log";
import { LIMITS } from "../limits";
import type { Findings, Table } from "../table/table";

/** V8 copies shorter substrings by itself. */
const SHORTEST_SLICE = 13;

/** The ids of a file's events. A column that was only found by its name is given up if it proves not to hold ids. */
export class EventIds {
  private ids: string[] = [];
  /** Why the ids cannot be kept, once that is known. */
  private problem: string | undefined;

  constructor(
    private readonly table: Table,
    private readonly column: string,
    private readonly isGiven: boolean,
    private readonly findings: Findings,
  ) {}

  push(id: string): void {
    if (this.problem) return;
    if (id.length <= LIMITS.nameLength && this.ids.length < LIMITS.eventIds) {
      // A slice of a string keeps the whole of it alive, which here would be the file. Joining copies it.
      this.ids.push(id.length < SHORTEST_SLICE ? id : ` ${id}`.slice(1));
      return;
    }
    const excess =
      id.length > LIMITS.nameLength
        ? `an id of more than ${counted(LIMITS.nameLength, "character")}`
        : `more than ${counted(LIMITS.eventIds, "id")}`;
    this.problem = `holds ${excess}, which is the limit`;
    this.ids = [];
    if (this.isGiven) {
      throw new InputError(`${this.table.name}: column ${quoted(this.column)} ${this.problem}. Pass --event-id none.`);
    }
  }

  /** The ids, or undefined if they are given up. `events` are in the order of the file. */
  take(events: EventSequence, sequences: Int32Array): string[] | undefined {
    const shared = this.sharedId(events, sequences);
    if (shared !== undefined) this.problem = `gives the id ${quoted(shared)} to events that differ`;
    if (!this.problem) return this.ids;
    const outcome = this.isGiven ? "Check that --event-id names the right column" : "Events were read without ids";
    this.findings.warn(`${quoted(this.column)} ${this.problem}. ${outcome}.`);
    return this.isGiven ? this.ids : undefined;
  }

  /** A Map of a million ids would take longer than reading them, so each is compared only where a hash comes again. */
  private sharedId({ times, marks }: EventSequence, sequences: Int32Array): string | undefined {
    const { ids } = this;
    const hashes = new Int32Array(ids.length);
    for (let event = 0; event < ids.length; event++) hashes[event] = hashOf(ids[event]);
    const sorted = hashes.toSorted();
    const repeated = new Set(sorted.filter((hash, index) => hash === sorted[index + 1]));
    const firsts = new Map<string, number>();
    return ids.find((id, event) => {
      if (id === "" || !repeated.has(hashes[event])) return false;
      const first = firsts.get(id);
      if (first === undefined) firsts.set(id, event);
      return first !== undefined && [times, marks, sequences].some((column) => column[first] !== column[event]);
    });
  }
}

/** FNV-1a. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash;
}
