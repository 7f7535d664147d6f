import type { Random } from "@aftershock/base";
import type { EventSequence } from "@aftershock/events";
import type { NextEvents } from "@aftershock/process";

export interface Growth {
  history: EventSequence;
  /** How long nothing has happened since the history's last event. Offsets count from then. */
  elapsed: number;
  /** Whether the history is known to have no future. */
  hasEnded?: boolean;
  paths: number;
  horizon: number;
  /** A path stops at this many events. */
  mostEvents: number;
  random: Random;
  /** Whether each path has parameters of its own, drawn from their uncertainty, where the process knows that. */
  drawsParameters?: boolean;
  /** Whether the paths are a forecast's, and so are the process's `futures` where it has them. */
  isForecast?: boolean;
  /** Only this many of the paths need positions. By default all do. */
  placedPaths?: number;
  pace(): Promise<void>;
  /** Hands over event `index` of `events`, which fell on `path` at `offset`. */
  onEvent(path: number, offset: number, events: NextEvents, index: number): void;
}
