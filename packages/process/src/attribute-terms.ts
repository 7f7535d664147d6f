import { InputError, listNames, quoted, Random } from "@aftershock/base";
import {
  attributeHeadings,
  columnNamed,
  type EventLog,
  type EventSequence,
  joinAttributes,
  type NamedColumn,
  valueAt,
} from "@aftershock/events";
import { mean, quantileOfSorted, standardDeviation } from "@aftershock/numerics";
import type { AttributeCoding, AttributeTerm } from "./input-terms";

const MOST_CATEGORIES = 64;
/** A rarer category says too little to learn from, and is read as "another". */
const LEAST_EVENTS = 5;
const QUANTILES = 17;
const EXAMPLES = 512;

/** How a model is to read a log's attributes. Undefined if none of them varies. */
export function learnAttributeCoding(log: EventLog, warn: (message: string) => void): AttributeCoding | undefined {
  const columns = joinAttributes(log.sequences) ?? [];
  const learned = columns.map((column) => termOf(column, log.sequences));
  const useless = columns.flatMap(({ name }, index) => (learned[index] ? [] : name));
  if (useless.length > 0) {
    warn(
      `Left out the attribute ${listNames(useless)}: in the training events it never varies, or no value comes ` +
        `${LEAST_EVENTS} times.`,
    );
  }
  const terms = learned.filter((term) => term !== undefined);
  return terms.length > 0 ? { terms, examples: examplesOf(log, terms) } : undefined;
}

function termOf({ name, values }: NamedColumn, sequences: EventSequence[]): AttributeTerm | undefined {
  const head = { name, ofCase: belongsToCases(name, sequences) };
  if (Array.isArray(values)) {
    const counts = new Map<string, number>();
    for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
    const categories = [...counts]
      .filter(([category, count]) => category !== "" && count >= LEAST_EVENTS)
      .sort((left, right) => right[1] - left[1])
      .slice(0, MOST_CATEGORIES)
      .map(([category]) => category);
    return counts.size > 1 && categories.length > 0 ? { ...head, categories } : undefined;
  }
  const known = values.filter(Number.isFinite).sort();
  if (known.length === 0 || (known.length === values.length && known[0] === known.at(-1))) return undefined;
  const quantiles = Array.from({ length: QUANTILES }, (_, index) => quantileOfSorted(known, index / (QUANTILES - 1)));
  return { ...head, numbers: { mean: mean(known), deviation: standardDeviation(known) || 1, quantiles } };
}

function belongsToCases(name: string, sequences: EventSequence[]): boolean {
  const hasOneValue = ({ times, attributes }: EventSequence): boolean => {
    const column = columnNamed(attributes, name);
    return new Set(Array.from(times, (_, event) => valueAt(column, event))).add(null).size <= 2;
  };
  return sequences.length > 1 && sequences.every(hasOneValue);
}

/** A sample of each mark's events, by reservoir. */
function examplesOf({ sequences, marks }: EventLog, terms: AttributeTerm[]): AttributeCoding["examples"] {
  const most = Math.ceil(EXAMPLES / marks.length);
  const random = new Random(0);
  const examples: AttributeCoding["examples"] = marks.map(() => []);
  const seen = marks.map(() => 0);
  for (const sequence of sequences) {
    const columns = terms.map(({ name }) => columnNamed(sequence.attributes, name));
    for (const [event, mark] of sequence.marks.entries()) {
      const place = seen[mark]++ < most ? examples[mark].length : random.integer(seen[mark]);
      if (place < most) examples[mark][place] = columns.map((column) => valueAt(column, event));
    }
  }
  return examples;
}

/** The option `attribute` that reads a model's attributes again, each as its kind, or those that are `given`. */
export function attributeOptionOf({ terms }: AttributeCoding, given = terms.map(({ name }) => name)): string[] {
  return given.map((entry) => {
    const term = terms.find(({ name }) => name === entry);
    return term ? `${entry}:${term.numbers ? "number" : "category"}` : entry;
  });
}

/** What stands between a model's attributes and a log's. Throws an `InputError` if a number has become a category. */
export function checkAttributes(coding: AttributeCoding | undefined, { sequences }: EventLog): string[] {
  const terms = coding?.terms ?? [];
  const headings = attributeHeadings(sequences);
  const text = terms.find(
    ({ name, numbers }) => numbers && headings.some((own) => own.name === name && own.kind !== "number"),
  );
  if (text)
    throw new InputError(`The attribute ${quoted(text.name)} holds text, and the model learned it as a number.`);
  const missing = terms.map(({ name }) => name).filter((name) => !headings.some((own) => own.name === name));
  const unread = headings.map(({ name }) => name).filter((name) => !terms.some((term) => term.name === name));
  return [
    missing.length > 0 &&
      `The model reads the attribute ${listNames(missing)}, which these data lack, so it may be far off. Pass --attribute.`,
    unread.length > 0 && `The model did not learn the attribute ${listNames(unread)}, and leaves it out.`,
  ].filter((warning) => warning !== false);
}
