import type { ReadReport } from "@aftershock/events/basics";

/** A program that drives the commands' code, and is told what a person would see on standard error. */
export interface Audience {
  onWarning(message: string): void;
  onProgress(label: string, done: number, total: number, detail: string): void;
  /** How the data were read. */
  onRead(report: ReadReport): void;
}

/** Unset where a person runs the command. */
export let audience: Audience | undefined;

export function setAudience(listening: Audience): void {
  audience = listening;
}
