import { type CovariateTable, columnNamed, type EventSequence, rowAt, valueAt } from "@aftershock/events";
import type { AttributeTerm, ModelSpec, NextEvents } from "@aftershock/process";
import { codeRows } from "@aftershock/process/covariates";

type Value = number | string | null;

/** In standard deviations. A value far outside the training range must not saturate the encoder. */
const LIMIT = 5;

const coders = new WeakMap<ModelSpec<unknown>, InputCoder>();

/** Undefined for a model with no covariates and no attributes. */
export function inputCoderOf(spec: ModelSpec<unknown>): InputCoder | undefined {
  if (!spec.covariates && !spec.attributes) return undefined;
  const coder = coders.get(spec) ?? new InputCoder(spec);
  coders.set(spec, coder);
  return coder;
}

/** Turns the covariates at a step's time, and its event's attributes, into a row of numbers. Nothing later enters it. */
export class InputCoder {
  readonly width: number;
  readonly terms: AttributeTerm[];
  private readonly offsets: number[] = [];
  private readonly places: Map<string, number>[];
  private readonly tables = new WeakMap<CovariateTable, Float64Array>();

  constructor(private readonly spec: ModelSpec<unknown>) {
    this.terms = spec.attributes?.terms ?? [];
    this.places = this.terms.map(({ categories = [] }) => new Map(categories.map((name, place) => [name, place])));
    let width = spec.covariates?.length ?? 0;
    for (const { categories } of this.terms) {
      this.offsets.push(width);
      // The first of an attribute's numbers says that it is missing.
      width += 1 + (categories?.length ?? 2);
    }
    this.width = width;
  }

  write(out: Float32Array, row: number, table: CovariateTable | undefined, time: number, values: Value[]): void {
    const start = row * this.width;
    const { covariates = [] } = this.spec;
    const place = table ? rowAt(table, time) : -1;
    if (table && place >= 0) {
      const coded = this.tables.get(table) ?? codeRows(covariates, table).map(limited);
      this.tables.set(table, coded);
      out.set(coded.subarray(place * covariates.length, (place + 1) * covariates.length), start);
    }
    for (const [index, { numbers }] of this.terms.entries()) {
      const first = start + this.offsets[index];
      const value = values[index];
      if (value === null) out[first] = 1;
      else if (numbers) {
        out[first + 1] = limited((Number(value) - numbers.mean) / numbers.deviation);
        out[first + 2] = 3 * (rankAmong(numbers.quantiles, Number(value)) - 0.5);
      } else {
        const category = this.places[index].get(String(value));
        if (category !== undefined) out[first + 1 + category] = 1;
      }
    }
  }

  /** Gives an event's attributes. One of a case holds from the first event that states it. */
  readerOf({ attributes, times }: EventSequence): (event: number) => Value[] {
    const readers = this.terms.map(({ name, ofCase }) => {
      const column = columnNamed(attributes, name);
      const stated = ofCase ? times.findIndex((_, event) => valueAt(column, event) !== null) : -1;
      return (event: number) => valueAt(column, event) ?? (event > stated ? valueAt(column, stated) : null);
    });
    return (event) => readers.map((read) => read(event));
  }

  /**
   * The attributes of a path's next event. Unless they are given, those of the case stay as they were, and the rest are
   * those of a training event with the same mark. The last digits of the wait, which is random, choose that event.
   */
  following(before: Value[] | undefined, { attributes, marks, waits }: NextEvents, path: number): Value[] {
    const examples = this.spec.attributes?.examples[marks[path]] ?? [];
    const digits = Math.abs(Math.log(waits[path]) * 1e4 * Math.SQRT2) % 1 || 0;
    const example = examples[Math.floor(digits * examples.length)];
    return this.terms.map(({ name, ofCase }, index) => {
      const held = ofCase ? before?.[index] : undefined;
      const given = columnNamed(attributes, name);
      if (given) return valueAt(given, path) ?? held ?? null;
      return held ?? example?.[index] ?? null;
    });
  }
}

/** The inputs of paths that grow from one history. */
export class PathInputs {
  private latest: (Value[] | undefined)[];

  constructor(
    private readonly coder: InputCoder,
    private readonly history: EventSequence,
    count: number,
  ) {
    const { length } = history.times;
    this.latest = new Array(count).fill(length > 0 ? coder.readerOf(history)(length - 1) : undefined);
  }

  /** `timeOf` gives the time of a path's new event, in the data's units. */
  advance(events: NextEvents, timeOf: (path: number) => number): Float32Array {
    const { coder, history } = this;
    const inputs = new Float32Array(this.latest.length * coder.width);
    this.latest = this.latest.map((before, path) => {
      const values = coder.following(before, events, path);
      coder.write(inputs, path, history.covariates, timeOf(path), values);
      return values;
    });
    return inputs;
  }

  keep(paths: Int32Array): void {
    this.latest = Array.from(paths, (path) => this.latest[path]);
  }
}

function limited(value: number): number {
  return Math.max(-LIMIT, Math.min(LIMIT, value));
}

/** From 0 to 1. It tells apart the small values of a column with a long tail, which its standard score does not. */
function rankAmong(quantiles: number[], value: number): number {
  let passed = 0;
  for (let piece = 1; piece < quantiles.length; piece++) {
    const width = quantiles[piece] - quantiles[piece - 1];
    const beyond = value - quantiles[piece - 1];
    passed += width > 0 ? Math.max(0, Math.min(1, beyond / width)) : (Math.sign(beyond) + 1) / 2;
  }
  return passed / (quantiles.length - 1);
}
