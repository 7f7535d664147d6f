import { InputError, parseOptions } from "@aftershock/base";
import { type Clock, parseDuration, parseTime } from "@aftershock/events";
import { itemOf, type Member, membersOf } from "./fields";
import type { Question } from "./question";
import type { QuestionRun } from "./steps";

type Values = Record<string, unknown>;

/** Checks an input and fills in its defaults. Null counts as not given, as it does in GraphQL. */
export function parseInput(question: QuestionRun, input: object): Values {
  const given = Object.entries(input).filter(([, value]) => value !== null && value !== undefined);
  const parsed = parseOptions(question.input, Object.fromEntries(given), question.name);
  question.check?.(parsed);
  return parsed;
}

/**
 * Turns the times and lengths of an input that were written as text into numbers on the clock. `nameOf` gives what an
 * error calls a member, such as its flag.
 */
export function placeOnClock(
  question: Question,
  input: unknown,
  clock: Clock,
  nameOf: (name: string, member: Member) => string = (name) => name,
): Values {
  if (typeof input !== "object" || input === null || Array.isArray(input)) {
    throw new InputError(`The input of ${question.name} must be an object of names and values.`);
  }
  const placed: Values = { ...input };
  for (const [name, member] of membersOf(question.input)) {
    const { onClock } = itemOf(member).notes;
    if (!onClock) continue;
    const place = (value: unknown): unknown => {
      if (typeof value !== "string") return value;
      if (onClock === "time") return parseMoment(value, clock, nameOf(name, member));
      return value === "0" ? 0 : parseDuration(value, clock, nameOf(name, member));
    };
    const value = placed[name];
    placed[name] = Array.isArray(value) ? value.map(place) : place(value);
  }
  return placed;
}

/** A time on the clock, or "now" where the clock counts dates. */
export function parseMoment(text: string, clock: Clock, name: string): number {
  return parseTime(text === "now" && clock.kind === "date" ? new Date().toISOString() : text, clock, name);
}
