import { counted, InputError, quoted } from "@aftershock/base";
import type { EventSequence } from "../event-log";
import { LIMITS } from "../limits";
import type { Findings, Table } from "../table/table";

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
      this.ids.push(` ${id}`.slice(1));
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

  private sharedId({ times, marks }: EventSequence, sequences: Int32Array): string | undefined {
    const firsts = new Map<string, number>();
    return this.ids.find((id, event) => {
      const first = firsts.get(id);
      if (first !== undefined) return [times, marks, sequences].some((column) => column[first] !== column[event]);
      if (id !== "") firsts.set(id, event);
      return false;
    });
  }
}
