import type { SequenceColumns, SimulationResult } from "@aftershock/questions/simulate/schema";

/** A simulation from this machine or from a server. Only the format that was asked for can be had. */
export interface DrawnEvents {
  result: SimulationResult;
  /** The bytes of a file of the events. */
  chunks(): Promise<AsyncIterable<Uint8Array> | Iterable<Uint8Array>>;
  columns(): Promise<SequenceColumns[]>;
}
