import type { TensorInfo } from "@tensorflow/tfjs";
import { release, share } from "../native/runtime";
import { tf } from "../tensorflow";
import { compute, type Replacement, sizeOf } from "./replacement";

const UNARY = "Abs Cos Exp Expm1 Log Log1p Neg Reciprocal Relu Rsqrt Sigmoid Sin Softplus Sqrt Square Tanh".split(" ");
const BINARY = "Add Sub Multiply RealDiv Maximum Minimum".split(" ");
const COMPARISONS = "Equal Greater GreaterEqual Less LessEqual".split(" ");

function unary(kernel: string, x: TensorInfo, numbers?: number[]): TensorInfo | undefined {
  return x.dtype === "float32" ? compute(kernel, [x], x.shape, numbers) : undefined;
}

function binary(kernel: string, dtype: "float32" | "bool"): Replacement {
  return ({ a, b }) => {
    if (a.dtype !== "float32" || b.dtype !== "float32") return undefined;
    return compute(kernel, [a, b], tf.backend_util.assertAndGetBroadcastShape(a.shape, b.shape), undefined, dtype);
  };
}

/** Reduces each run of neighbouring axes in one pass, the outermost first. */
function reduce(kernel: string, x: TensorInfo, axis: number | number[], keepDims: boolean): TensorInfo | undefined {
  if (x.dtype !== "float32") return undefined;
  const axes = tf.util.parseAxisParam(axis, x.shape);
  const shape = [...x.shape];
  let result = share(x, x.shape);
  for (let begin = 0; begin < shape.length; begin++) {
    let end = begin;
    while (axes.includes(end)) end++;
    const sizes = [sizeOf(shape, 0, begin), sizeOf(shape, begin, end), sizeOf(shape, end)];
    if (sizes[1] === 1) continue;
    const reduced = compute(kernel, [result], [...shape.fill(1, begin, end)], sizes);
    release(result);
    result = reduced;
  }
  return { ...result, shape: keepDims ? shape : shape.filter((_, i) => !axes.includes(i)) };
}

type Reduction = { axis: number | number[]; keepDims: boolean };

function mean({ x }: Record<string, TensorInfo>, { axis, keepDims }: Reduction): TensorInfo | undefined {
  const sum = reduce("sum", x, axis, keepDims);
  if (!sum) return undefined;
  const result = compute("divideBy", [sum], sum.shape, [sizeOf(x.shape) / sizeOf(sum.shape)]);
  release(sum);
  return result;
}

function matMul(
  { a, b }: Record<string, TensorInfo>,
  { transposeA, transposeB }: { transposeA: boolean; transposeB: boolean },
): TensorInfo | undefined {
  if (a.dtype !== "float32" || b.dtype !== "float32" || a.shape.length < 2 || b.shape.length < 2) return undefined;
  const [rows, depth] = transposeA ? a.shape.slice(-2).reverse() : a.shape.slice(-2);
  const [otherDepth, columns] = transposeB ? b.shape.slice(-2).reverse() : b.shape.slice(-2);
  const leading = tf.backend_util.assertAndGetBroadcastShape(a.shape.slice(0, -2), b.shape.slice(0, -2));
  const batch = sizeOf(leading);
  const counts = [a, b].map(({ shape }) => sizeOf(shape, 0, shape.length - 2));
  if (depth !== otherDepth || counts.some((count) => count !== 1 && count !== batch)) return undefined;
  const flags = [transposeA, transposeB, counts[0] > 1, counts[1] > 1].map((flag) => (flag ? 1 : 0));
  return compute("matMul", [a, b], [...leading, rows, columns], [batch, rows, columns, depth, ...flags]);
}

function addAll(inputs: Record<string, TensorInfo>): TensorInfo | undefined {
  const [first, ...rest] = Object.values(inputs);
  if (first.dtype !== "float32") return undefined;
  return rest.reduce(
    (sum, term) => {
      const next = compute("Add", [sum, term], first.shape);
      release(sum);
      return next;
    },
    share(first, first.shape),
  );
}

const each = (names: string[], make: (name: string) => Replacement): Record<string, Replacement> =>
  Object.fromEntries(names.map((name) => [name, make(name)]));

export const ARITHMETIC: Record<string, Replacement> = {
  ...each(
    UNARY,
    (name) =>
      ({ x }) =>
        unary(name, x),
  ),
  ...each(BINARY, (name) => binary(name, "float32")),
  ...each(COMPARISONS, (name) => binary(name, "bool")),
  AddN: addAll,
  Step: ({ x }, { alpha }: { alpha: number }) => unary("Step", x, [alpha]),
  ClipByValue: ({ x }, limits: { clipValueMin: number; clipValueMax: number }) =>
    unary("ClipByValue", x, [limits.clipValueMin, limits.clipValueMax]),
  Sum: ({ x }, { axis, keepDims }: Reduction) => reduce("sum", x, axis, keepDims),
  Mean: mean,
  Max: ({ x }, { reductionIndices, keepDims }: { reductionIndices: number[]; keepDims: boolean }) =>
    reduce("maximum", x, reductionIndices, keepDims),
  BatchMatMul: matMul,
};
