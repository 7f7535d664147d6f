import type { Fields } from "./records";

/** The pickle is not well formed, or asks for something other than data. */
export class PickleError extends Error {}

/** The name of a Python class or function. It is only ever compared with the few names below. */
export class Global {
  constructor(readonly name: string) {}
}

class NumpyType {
  isBigEndian = false;
  constructor(readonly code: string) {}
}

const NUMPY_READERS: Record<string, (view: DataView, at: number, littleEndian: boolean) => number | bigint> = {
  f8: (view, at, little) => view.getFloat64(at, little),
  f4: (view, at, little) => view.getFloat32(at, little),
  i8: (view, at, little) => view.getBigInt64(at, little),
  u8: (view, at, little) => view.getBigUint64(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  b1: (view, at) => view.getUint8(at),
};

export function newDict(): Fields {
  return Object.create(null);
}

/** The data that calling `callable` would give in Python, for dictionaries and NumPy's numbers and arrays alone. */
export function construct(callable: unknown, parameters: unknown): unknown {
  if (!(callable instanceof Global) || !Array.isArray(parameters)) throw new PickleError("a call has no function");
  const [first, second, third] = parameters;
  switch (callable.name.replace("numpy._core", "numpy.core")) {
    case "collections.OrderedDict":
    case "collections.defaultdict":
      return Object.assign(
        newDict(),
        Array.isArray(first) ? Object.fromEntries(first.filter((pair) => typeof pair?.[0] === "string")) : {},
      );
    case "_codecs.encode":
      return first;
    case "numpy.dtype":
      return new NumpyType(typeof first === "string" ? first : "");
    case "numpy.core.multiarray.scalar":
      return numpyValues(first, second)[0];
    case "numpy.core.multiarray._reconstruct":
    case "__builtin__.bytes":
      return [];
    case "numpy.core.numeric._frombuffer":
      return shaped(numpyValues(second, first), third, parameters[3] === "F");
    default:
      throw new PickleError(
        `it asks for Python's ${callable.name.slice(0, 80)}, and pickles are read as data, never run`,
      );
  }
}

/** What `__setstate__` does for the objects that `construct` makes. */
export function setState(target: unknown, state: unknown): void {
  if (!Array.isArray(state)) return;
  if (target instanceof NumpyType) target.isBigEndian = state[1] === ">";
  else if (Array.isArray(target)) {
    const [, shape, type, isByColumn, data] = state;
    const values = shaped(Array.isArray(data) ? data : numpyValues(type, data), shape, Boolean(isByColumn));
    for (const value of values) target.push(value);
  }
}

function numpyValues(type: unknown, data: unknown): number[] {
  if (Array.isArray(data)) return [];
  const bytes = typeof data === "string" ? Buffer.from(data, "latin1") : data;
  if (!(type instanceof NumpyType && Object.hasOwn(NUMPY_READERS, type.code) && bytes instanceof Uint8Array)) {
    throw new PickleError("it holds NumPy values that are not plain numbers");
  }
  const read = NUMPY_READERS[type.code];
  const size = Number(type.code[1]);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return Array.from({ length: bytes.length / size }, (_, index) => Number(read(view, index * size, !type.isBigEndian)));
}

function shaped(values: unknown[], shape: unknown, isByColumn: boolean): unknown[] {
  if (!Array.isArray(shape) || shape.length < 2 || values.length === 0) return values.slice();
  const [rows, columns] = shape;
  if (shape.length > 2 || !Number.isInteger(rows) || !Number.isInteger(columns) || rows * columns !== values.length) {
    throw new PickleError("it holds an array that is neither a list nor a table");
  }
  return Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => values[isByColumn ? column * rows + row : row * columns + column]),
  );
}
