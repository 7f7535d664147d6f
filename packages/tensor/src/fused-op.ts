import type { TensorInfo } from "@tensorflow/tfjs";
import { allocate, isNative, runKernel, share } from "./native/runtime";
import { type Shape, type Tensor, tf } from "./tensorflow";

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

/** The engine's tape. `tf.customGrad` would allow only one output, and costs a kernel call for each saved tensor. */
interface Tape {
  isTapeOn(): boolean;
  addTapeNode(
    name: string,
    inputs: Record<string, Tensor>,
    outputs: Tensor[],
    gradient: (outputGradients: Tensor | Tensor[]) => Record<string, () => Tensor>,
    saved: Tensor[],
    attributes: object,
  ): void;
}

let plainOnly = false;

/** Runs `action` with every fused operation in its plain version, as on a GPU. */
export function withPlainOps<Result>(action: () => Result): Result {
  const before = plainOnly;
  plainOnly = true;
  try {
    return action();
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
  const { name, constants = [], integers = [] } = definition;
  const [forward, backward] = [`${name}Forward`, `${name}Backward`];

  return (inputs, attributes) => {
    inputs.forEach(({ dtype }, i) => {
      const expected = integers.includes(i) ? "int32" : "float32";
      if (dtype !== expected) throw new TypeError(`${name}: input ${i} is ${dtype}, but must be ${expected}.`);
    });
    const plan = definition.plan(
      inputs.map(({ shape }) => shape),
      attributes,
    );
    if (!isFusing()) return tf.tidy(() => definition.plain(inputs, attributes));

    const tape = tf.engine() as unknown as Tape;
    const { numbers } = plan;
    const outputs = plan.outputs.map((shape) => track(allocate(shape)));
    if (!tape.isTapeOn()) {
      runKernel(forward, { inputs, outputs, saved: plan.saved?.map(() => null), numbers });
      return outputs;
    }
    const saved = (plan.saved ?? []).map((shape) => track(allocate(shape)));
    runKernel(forward, { inputs, outputs, saved, numbers });

    const [keptInputs, keptOutputs] = [inputs, outputs].map((group) => group.map((x) => track(share(x, x.shape))));
    const gradient = (given: Tensor | Tensor[]): Record<string, () => Tensor> => {
      const outputGradients = Array.isArray(given) ? given : [given];
      const inputGradients = inputs.map(({ shape }, i) =>
        constants.includes(i) || integers.includes(i) ? null : track(allocate(shape)),
      );
      runKernel(backward, {
        inputs: keptInputs,
        outputs: keptOutputs,
        saved,
        outputGradients,
        inputGradients,
        numbers,
      });
      const thunks: Record<string, () => Tensor> = {};
      inputGradients.forEach((inputGradient, i) => {
        if (inputGradient) thunks[i] = () => inputGradient;
      });
      return thunks;
    };
    const kept = [...keptInputs, ...keptOutputs, ...saved].map((tensor) => tf.keep(tensor));
    tape.addTapeNode(forward, Object.fromEntries(inputs.entries()), outputs, gradient, kept, {});
    return outputs;
  };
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
