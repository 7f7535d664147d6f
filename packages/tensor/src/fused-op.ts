import type { TensorInfo } from "@tensorflow/tfjs";
import { compute } from "./kernels/replacement";
import { allocate, isNative, runKernel } from "./native/runtime";
import { isTapeOn, record } from "./tape";
import { type Scalar, type Shape, type Tensor, tf } from "./tensorflow";

/** What a call needs, worked out from its inputs' shapes. */
export interface Plan {
  outputs: Shape[];
  /** Buffers that the forward kernel fills for the backward one. They are absent when no gradient is being taken. */
  saved?: Shape[];
  /** Whatever else the kernels must know. */
  numbers?: ArrayLike<number>;
}

export interface FusedDefinition<Attributes> {
  /** The C++ kernels are this name followed by `Forward` and `Backward`. */
  name: string;
  /** The positions of float inputs that take no gradient. */
  constants?: number[];
  /** The positions of int32 inputs. All others must be float32. */
  integers?: number[];
  /** Checks every shape, with `checkShape`, since the kernels trust them. Optional inputs come last. */
  plan(shapes: Shape[], attributes: Attributes): Plan;
  /** The same function in ordinary operations. It runs on every other back end, and is the kernels' test oracle. */
  plain(inputs: Tensor[], attributes: Attributes): Tensor[];
}

export type FusedOp<Attributes> = (inputs: Tensor[], attributes: Attributes) => Tensor[];

let plainOnly = false;

/** Until `action` settles, every fused operation in the process runs in its plain version, as on a GPU. */
export async function withPlainOps<Result>(action: () => Result | Promise<Result>): Promise<Result> {
  const before = plainOnly;
  plainOnly = true;
  try {
    return await action();
  } finally {
    plainOnly = before;
  }
}

/** Whether fused operations are running their native kernels. */
export function isFusing(): boolean {
  return !plainOnly && isNative();
}

/** An operation that is one call each way on the native back end. It can be differentiated once, not twice. */
export function fusedOp<Attributes = void>(definition: FusedDefinition<Attributes>): FusedOp<Attributes> {
  const forward = `${definition.name}Forward`;
  const backward = `${definition.name}Backward`;

  return (inputs, attributes) => {
    const plan = check(definition, inputs, attributes);
    if (!isFusing()) return tf.tidy(() => definition.plain(inputs, attributes));
    const { numbers } = plan;
    const outputs = plan.outputs.map(makeTensor);
    if (!isTapeOn()) {
      runKernel(forward, { inputs, outputs, saved: plan.saved?.map(() => null), numbers });
      return outputs;
    }
    const saved = (plan.saved ?? []).map(makeTensor);
    runKernel(forward, { inputs, outputs, saved, numbers });
    record(forward, inputs, outputs, [...inputs, ...outputs, ...saved], (outputGradients) => {
      const inputGradients = makeGradients(definition, inputs);
      runKernel(backward, { inputs, outputs, saved, outputGradients, inputGradients, numbers });
      return inputGradients;
    });
    tf.dispose(saved);
    return outputs;
  };
}

/**
 * A fused operation whose one output is a scalar, such as a loss. Its one kernel bears its name and fills the inputs'
 * gradients along with the value, so that nothing in between need leave the cache.
 */
export function fusedScalar<Attributes = void>(
  definition: FusedDefinition<Attributes>,
): (inputs: Tensor[], attributes: Attributes) => Scalar {
  return (inputs, attributes) => {
    const { numbers } = check(definition, inputs, attributes);
    if (!isFusing()) return tf.tidy(() => definition.plain(inputs, attributes)[0] as Scalar);
    const outputs = [makeTensor([])];
    const inputGradients = isTapeOn() ? makeGradients(definition, inputs) : [];
    runKernel(definition.name, { inputs, outputs, inputGradients, numbers });
    if (isTapeOn()) {
      const slopes = inputGradients.filter((slope) => slope !== null);
      record(definition.name, inputs, outputs, slopes, ([scale]) =>
        inputGradients.map((slope) => slope && track(compute("Multiply", [slope, scale], slope.shape))),
      );
      tf.dispose(slopes);
    }
    return outputs[0] as Scalar;
  };
}

function check<Attributes>(definition: FusedDefinition<Attributes>, inputs: Tensor[], attributes: Attributes): Plan {
  const { name, integers } = definition;
  for (let i = 0; i < inputs.length; i++) {
    const { dtype } = inputs[i];
    const expected = integers?.includes(i) ? "int32" : "float32";
    if (dtype !== expected) throw new TypeError(`${name}: input ${i} is ${dtype}, but must be ${expected}.`);
  }
  return definition.plan(
    inputs.map(({ shape }) => shape),
    attributes,
  );
}

function makeGradients(
  { constants, integers }: Pick<FusedDefinition<never>, "constants" | "integers">,
  inputs: Tensor[],
): (Tensor | null)[] {
  return inputs.map(({ shape }, i) => (constants?.includes(i) || integers?.includes(i) ? null : makeTensor(shape)));
}

/** Throws unless `shape` is `expected`, in which −1 stands for any size. Returns `shape`, to destructure. */
export function checkShape(what: string, shape: Shape, expected: Shape): Shape {
  if (shape.length === expected.length && expected.every((size, i) => size === -1 || size === shape[i])) return shape;
  const wanted = expected.map((size) => (size === -1 ? "any" : size));
  throw new RangeError(`${what} has shape [${shape.join(", ")}], but must have [${wanted.join(", ")}].`);
}

function track(info: TensorInfo): Tensor {
  return tf.engine().makeTensorFromTensorInfo(info);
}

function makeTensor(shape: Shape): Tensor {
  return track(allocate(shape));
}
