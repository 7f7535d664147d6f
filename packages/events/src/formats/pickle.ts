import { InputError } from "@aftershock/base";
import { LIMITS } from "../limits";
import { construct, Global, newDict, PickleError, setState } from "./pickle-objects";
import { isFields, isScalar } from "./records";

export function looksLikePickle(head: Buffer): boolean {
  if (head[0] === 0x80) return head[1] >= 2 && head[1] <= 5;
  const start = head.toString("latin1", 0, 6);
  return /^\([dl]p[01]\r?\n/.test(start) || (/^[\]}]q/.test(start) && head[2] <= 1);
}

/** The data in a Python pickle of any protocol. Nothing that it names is imported or called. */
export function unpickle(name: string, bytes: Buffer): unknown {
  try {
    const value = new Unpickler(bytes).load();
    checkExpansion(value, 4 * bytes.length + 100_000);
    return value;
  } catch (error) {
    if (!(error instanceof PickleError || error instanceof RangeError)) throw error;
    const reason = error instanceof PickleError ? error.message : "it is cut short";
    throw new InputError(`${name} cannot be read as a pickle of events: ${reason}. Save the events as CSV or JSON.`);
  }
}

/** Shared references let a few bytes stand for endless or circular data. */
function checkExpansion(root: unknown, budget: number): void {
  let left = budget;
  const visit = (value: unknown, depth: number): void => {
    if (--left < 0 || depth > LIMITS.depth) throw new PickleError("it refers to its own parts too often or too deeply");
    if (isScalar(value) || value instanceof Uint8Array) return;
    for (const item of Array.isArray(value) ? value : Object.values(value as object)) visit(item, depth + 1);
  };
  visit(root, 0);
}

class Unpickler {
  private at = 0;
  private readonly stack: unknown[] = [];
  private readonly marks: number[] = [];
  private readonly memo: unknown[] = [];
  private memoized = 0;
  /** Bytes turned into NumPy values so far, which reuse of one buffer could make endless. */
  private work = 0;

  constructor(private readonly bytes: Buffer) {}

  load(): unknown {
    for (let code = this.opcode(); code !== "."; code = this.opcode()) {
      const value = this.literal(code);
      if (value === undefined) this.operate(code);
      else this.stack.push(value);
    }
    return this.pop();
  }

  /** The value of an opcode that only pushes one; undefined for other opcodes. */
  private literal(code: string): unknown {
    // biome-ignore format: one opcode a line reads as a table
    switch (code) {
      case "N": return null;
      case "\x88": return true;
      case "\x89": return false;
      case "K": return this.count(1);
      case "M": return this.count(2);
      case "J": return this.bytes.readInt32LE(this.skip(4));
      case "G": return this.bytes.readDoubleBE(this.skip(8));
      case "I": case "L": case "F": return Number(this.line().replace(/L$/, ""));
      case "\x8a": return this.long(this.take(this.count(1)));
      case "\x8c": return this.take(this.count(1)).toString("utf8");
      case "X": return this.take(this.count(4)).toString("utf8");
      case "U": return this.take(this.count(1)).toString("latin1");
      case "T": return this.take(this.count(4)).toString("latin1");
      case "S": return unescapePython(this.line().slice(1, -1), /\\(?:x(..)|(.))/g);
      case "V": return unescapePython(this.line(), /\\(?:u(.{4})|U(.{8}))/g);
      case "C": return this.take(this.count(1));
      case "B": return this.take(this.count(4));
      case "\x8e": case "\x96": return this.take(Number(this.bytes.readBigUInt64LE(this.skip(8))));
      case "]": case ")": return [];
      case "}": return newDict();
      case "l": case "t": return this.sinceMark();
      case "\x85": case "\x86": case "\x87": return this.stack.splice(0x84 - code.charCodeAt(0));
      case "d": return this.fill(newDict(), this.sinceMark());
      case "c": return new Global(`${this.line()}.${this.line()}`);
      case "\x93": return new Global(this.stack.splice(-2).filter(isScalar).join("."));
      case "g": return this.recall(Number(this.line()));
      case "h": return this.recall(this.count(1));
      case "j": return this.recall(this.count(4));
      default: return undefined;
    }
  }

  private operate(code: string): unknown {
    // biome-ignore format: one opcode a line reads as a table
    switch (code) {
      case "\x80": return this.skip(1);
      case "\x95": return this.skip(8);
      case "\x98": return undefined;
      case "(": return this.marks.push(this.stack.length);
      case "0": return this.pop();
      case "1": return this.sinceMark();
      case "p": return this.remember(Number(this.line()));
      case "q": return this.remember(this.count(1));
      case "r": return this.remember(this.count(4));
      case "\x94": return this.remember(this.memoized);
      case "a": return this.append([this.pop()]);
      case "e": return this.append(this.sinceMark());
      case "s": return this.setItems(this.stack.splice(-2));
      case "u": return this.setItems(this.sinceMark());
      case "R": case "\x81": return this.call(this.popParameters());
      case "b": return this.build(this.popParameters());
      default: throw new PickleError(`byte ${this.at} is not an instruction that builds data`);
    }
  }

  private call(parameters: unknown): void {
    this.stack.push(construct(this.pop(), parameters));
  }

  private build(state: unknown): void {
    setState(this.stack.at(-1), state);
  }

  private popParameters(): unknown {
    const parameters = this.pop();
    if (Array.isArray(parameters))
      for (const item of parameters) this.work += 1 + (typeof item?.length === "number" ? item.length : 0);
    if (this.work > 8 * this.bytes.length + 100_000) throw new PickleError("it refers to its own parts too often");
    return parameters;
  }

  private append(items: unknown[]): void {
    const list = this.stack.at(-1);
    if (!Array.isArray(list)) throw new PickleError("it appends to something that is not a list");
    for (const item of items) list.push(item);
  }

  private setItems(pairs: unknown[]): void {
    this.fill(this.stack.at(-1), pairs);
  }

  private fill(dict: unknown, pairs: unknown[]): unknown {
    if (!isFields(dict) || Object.getPrototypeOf(dict) !== null)
      throw new PickleError("it sets items outside a dictionary");
    for (let index = 0; index + 1 < pairs.length; index += 2) {
      const key = pairs[index];
      if (isScalar(key) || key instanceof Buffer) dict[String(key)] = pairs[index + 1];
    }
    return dict;
  }

  private remember(index: number): void {
    if (!(index >= 0 && index <= this.at)) throw new PickleError("its memo is corrupt");
    this.memo[index] = this.stack.at(-1);
    this.memoized++;
  }

  private recall(index: number): unknown {
    if (this.memo[index] === undefined) throw new PickleError("its memo is corrupt");
    return this.memo[index];
  }

  private pop(): unknown {
    if (this.stack.length === 0) throw new PickleError("its stack runs empty");
    return this.stack.pop();
  }

  private sinceMark(): unknown[] {
    const mark = this.marks.pop();
    if (mark === undefined) throw new PickleError("its stack runs empty");
    return this.stack.splice(mark);
  }

  private long(bytes: Buffer): number | bigint {
    const value = BigInt.asIntN(8 * bytes.length, BigInt(`0x0${Buffer.from(bytes).reverse().toString("hex")}`));
    return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  }

  private opcode(): string {
    return String.fromCharCode(this.count(1));
  }

  private count(size: number): number {
    return this.bytes.readUIntLE(this.skip(size), size);
  }

  private line(): string {
    const end = this.bytes.indexOf(10, this.at);
    return this.take(end < 0 ? this.bytes.length : end + 1 - this.at)
      .toString("latin1")
      .replace(/\r?\n$/, "");
  }

  private take(length: number): Buffer {
    return this.bytes.subarray(this.skip(length), this.at);
  }

  /** Moves past `length` bytes, and returns where they begin. */
  private skip(length: number): number {
    if (this.at + length > this.bytes.length) throw new PickleError("it is cut short");
    this.at += length;
    return this.at - length;
  }
}

const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t" };

function unescapePython(text: string, escapes: RegExp): string {
  return text.replace(escapes, (_, short: string | undefined, other: string) =>
    short || other.length > 1 ? String.fromCodePoint(Number.parseInt(short ?? other, 16)) : (ESCAPES[other] ?? other),
  );
}
