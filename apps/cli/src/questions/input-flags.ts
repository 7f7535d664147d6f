import { isWholeNumber, itemOf, type Member, membersOf } from "@aftershock/questions/fields";
import type { Question } from "@aftershock/questions/question";
import { Option } from "commander";
import { z } from "zod";
import { collectSetting, parseNumber, wholeNumber } from "../arguments";

const LARGEST_WHOLE_NUMBER = 2 ** 31 - 1;

/** The flag of each member of a question's input, by the member's name. A member whose flag is "" has none. */
export function inputOptions(question: Question): Map<string, Option> {
  const members = membersOf(question.input).filter(([, { notes }]) => notes.flag !== "");
  return new Map(members.map(([name, member]) => [name, optionOf(name, member)]));
}

/** The input that flags give, with times and lengths still as they were typed. */
export function inputOf(question: Question, flags: Record<string, unknown>): Record<string, unknown> {
  const given = [...inputOptions(question)].map(([name, option]) => [name, flags[option.attributeName()]]);
  return Object.fromEntries(given.filter(([, value]) => value !== undefined));
}

/** Such as "--max-events". */
export function flagOf(name: string, { notes }: Member): string {
  return (
    /--[\w-]+/.exec(notes.flag ?? "")?.[0] ?? `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`
  );
}

function optionOf(name: string, member: Member): Option {
  const { schema, notes, description, isOptional } = member;
  const item = itemOf(member);
  const flags = notes.flag ?? `${flagOf(name, member)}${placeholderOf(item)}`;
  const option = new Option(flags, description.replaceAll("`", '"')).makeOptionMandatory(!isOptional);
  if (schema instanceof z.ZodBoolean) return option;
  if (schema instanceof z.ZodEnum) return option.choices(schema.options.map(String));
  if (schema instanceof z.ZodRecord) return option.argParser(collectSetting);
  const parse = parserOf(item);
  if (!(schema instanceof z.ZodArray)) return option.argParser(parse);
  if (notes.commas) return option.argParser((text) => text.split(",").map((part) => parse(part)));
  option.description += " May be repeated.";
  return option.argParser((text, earlier: unknown[] = []) => [...earlier, parse(text)]);
}

function placeholderOf({ schema, notes }: Member): string {
  if (schema instanceof z.ZodBoolean) return "";
  if (notes.onClock) return ` <${notes.onClock}>`;
  if (schema instanceof z.ZodNumber) return isWholeNumber(schema) ? " <n>" : " <number>";
  return " <name>";
}

function parserOf({ schema, notes }: Member): (text: string) => unknown {
  if (notes.onClock || !(schema instanceof z.ZodNumber)) return (text) => text;
  if (!isWholeNumber(schema)) return parseNumber;
  return wholeNumber(Math.max(0, schema.minValue ?? 0), Math.min(LARGEST_WHOLE_NUMBER, schema.maxValue ?? Infinity));
}
