import { UNMARKED } from "@aftershock/events";
import type { ProcessDefinition } from "@aftershock/process";
import { z } from "zod";

/** Infers the parameters' type for `create` from the schema. */
export function defineProcess<Schema extends z.ZodObject>(definition: ProcessDefinition<Schema>): ProcessDefinition {
  return definition;
}

export const MOST_MARKS = 1000;
export const positive: z.ZodNumber = z.number().min(1e-12).max(1e12);
export const nonNegative: z.ZodNumber = z.number().min(0).max(1e12);

/** A field that takes one number for each mark, or a single number where there is one mark. */
export function perMark(entry: z.ZodNumber, fallback: number, description: string): z.ZodType<number | number[]> {
  return z
    .union([entry, z.array(entry).min(1).max(MOST_MARKS)])
    .default(fallback)
    .describe(description);
}

/** The field of a process whose marks are drawn evenly and have no effect. */
export function markCount(fallback: number): z.ZodDefault<z.ZodInt> {
  return z.int().min(1).max(MOST_MARKS).default(fallback).describe("The number of marks, all equally likely.");
}

export function numberedMarks(count: number): string[] {
  return count === 1 ? [UNMARKED] : Array.from({ length: count }, (_, mark) => String(mark));
}

/** `total` shared evenly among `count` marks. */
export function evenShares(total: number, count: number): number[] {
  return new Array<number>(count).fill(total / count);
}
