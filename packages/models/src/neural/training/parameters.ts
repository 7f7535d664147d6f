import { InputError, Random } from "@aftershock/base";
import type { StoredArray } from "@aftershock/process";
import { type Tensor, tf, type Variable } from "@aftershock/tensor";

/** The first value of a parameter's entry, by its row-major index. */
export type Initialiser = (index: number, random: Random) => number;

export const zeros: Initialiser = () => 0;

export function constant(value: number): Initialiser {
  return () => value;
}

export function uniform(bound: number): Initialiser {
  return (_, random) => bound * (2 * random.uniform() - 1);
}

export function normal(deviation: number): Initialiser {
  return (_, random) => deviation * random.normal();
}

/** The named arrays of one network: drawn from a seed, or taken from a stored state. */
export class Parameters {
  readonly variables: Variable[] = [];
  private readonly names: string[] = [];
  private readonly constants: Record<string, StoredArray> = {};
  private readonly stored?: Record<string, StoredArray>;
  private readonly random: Random;

  constructor(source: { seed: number } | { arrays: Record<string, StoredArray> }) {
    if ("arrays" in source) this.stored = source.arrays;
    this.random = new Random("seed" in source ? source.seed : 0);
  }

  /** A trainable array. */
  define(name: string, shape: number[], initialiser: Initialiser): Variable {
    const size = tf.util.sizeFromShape(shape);
    const values = this.stored
      ? Float32Array.from(this.find(name, shape).values)
      : Float32Array.from({ length: size }, (_, index) => initialiser(index, this.random));
    const variable = tf.tidy(() => tf.variable(tf.tensor(values, shape)));
    this.variables.push(variable);
    this.names.push(name);
    return variable;
  }

  /** Numbers that are computed once, from the training data, and then stored with the weights in float64. */
  fixed(name: string, compute: () => ArrayLike<number>): Float64Array {
    const values = Float64Array.from(this.stored ? this.find(name).values : compute());
    this.constants[name] = { shape: [values.length], values };
    return values;
  }

  /** A copy of every array, which the constructor takes back. */
  save(): Record<string, StoredArray> {
    const weights = this.variables.map((variable, index) => [this.names[index], storeTensor(variable)]);
    return { ...this.constants, ...Object.fromEntries(weights) };
  }

  /** Every trainable value, end to end. */
  flatten(): Tensor {
    return tf.tidy(() => tf.concat(this.variables.map((variable) => tf.reshape(variable, [-1]))));
  }

  /** The inverse of `flatten`. */
  assign(flat: Tensor): void {
    tf.tidy(() => {
      const parts = tf.split(
        flat,
        this.variables.map(({ size }) => size),
      );
      for (const [index, variable] of this.variables.entries())
        variable.assign(tf.reshape(parts[index], variable.shape));
    });
  }

  dispose(): void {
    tf.dispose(this.variables);
  }

  private find(name: string, shape?: number[]): StoredArray {
    const array = this.stored?.[name];
    if (array && (!shape || tf.util.arraysEqual(array.shape, shape))) return array;
    const problem = array ? `has shape [${array.shape}] where [${shape}] is needed` : "is missing";
    throw new InputError(`The stored array "${name}" ${problem}. Use the options that the model was fitted with.`);
  }
}

export function storeTensor(tensor: Tensor): StoredArray {
  return { shape: [...tensor.shape], values: Float32Array.from(tensor.dataSync()) };
}
