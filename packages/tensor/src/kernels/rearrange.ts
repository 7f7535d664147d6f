import type { TensorInfo } from "@tensorflow/tfjs";
import { allocate, runKernel, share } from "../native/runtime";
import { type Shape, tf } from "../tensorflow";
import { compute, type Replacement, sizeOf } from "./replacement";

type Inputs = Record<string, TensorInfo>;

const isFourBytes = ({ dtype }: TensorInfo): boolean => dtype === "float32" || dtype === "int32";
const stridesOf = (shape: Shape): number[] => shape.map((_, axis) => sizeOf(shape, axis + 1));
const offsetOf = (corner: number[], strides: number[]): number =>
  corner.reduce((sum, at, axis) => sum + at * strides[axis], 0);

/** The numbers of the `copyBlock` kernel. */
function block(sizes: Shape, from: number, fromStrides: number[], to = 0, toStrides = stridesOf(sizes)): number[] {
  const numbers = [from, to];
  for (let axis = 0; axis < sizes.length; axis++) numbers.push(sizes[axis], fromStrides[axis], toStrides[axis]);
  return numbers;
}

function slice(
  { x }: Inputs,
  attributes: { begin: number | number[]; size: number | number[] },
): TensorInfo | undefined {
  if (!isFourBytes(x)) return undefined;
  const [begin, size] = tf.slice_util.parseSliceParams(x, attributes.begin, attributes.size);
  tf.slice_util.assertParamsValid(x, begin, size);
  if (begin.some((at) => at < 0)) throw new RangeError(`A slice cannot begin at [${begin.join(", ")}].`);
  if (sizeOf(size) === sizeOf(x.shape)) return share(x, size);
  const strides = stridesOf(x.shape);
  return compute("copyBlock", [x], size, block(size, offsetOf(begin, strides), strides));
}

function split(
  { x }: Inputs,
  attributes: { numOrSizeSplits: number | number[]; axis: number },
): TensorInfo[] | undefined {
  if (!isFourBytes(x)) return undefined;
  const [axis] = tf.util.parseAxisParam(attributes.axis, x.shape);
  const begin = x.shape.map(() => 0);
  return tf.backend_util.prepareSplitSize(x, attributes.numOrSizeSplits, axis).flatMap((size) => {
    const part = slice({ x }, { begin, size: x.shape.with(axis, size) }) ?? [];
    begin[axis] += size;
    return part;
  });
}

function concat(inputs: Inputs, attributes: { axis: number }): TensorInfo | undefined {
  const parts = Object.values(inputs);
  if (!parts.every((part) => isFourBytes(part) && part.dtype === parts[0].dtype)) return undefined;
  const [axis] = tf.util.parseAxisParam(attributes.axis, parts[0].shape);
  const shapes = parts.map(({ shape }) => shape);
  tf.backend_util.assertParamsConsistent(shapes, axis);
  const output = allocate(tf.backend_util.computeOutShape(shapes, axis), parts[0].dtype);
  const rows = sizeOf(output.shape, 0, axis);
  const width = sizeOf(output.shape, axis);
  let offset = 0;
  for (const part of parts) {
    const columns = sizeOf(part.shape, axis);
    const numbers = block([rows, columns], 0, [columns, 1], offset, [width, 1]);
    runKernel("copyBlock", { inputs: [part], outputs: [output], numbers });
    offset += columns;
  }
  return output;
}

function pad(
  { x }: Inputs,
  { paddings, constantValue }: { paddings: number[][]; constantValue: number },
): TensorInfo | undefined {
  if (x.dtype !== "float32" || paddings.length !== x.shape.length || paddings.flat().some((size) => size < 0))
    return undefined;
  const shape = x.shape.map((size, axis) => paddings[axis][0] + size + paddings[axis][1]);
  const output = compute("fill", [], shape, [constantValue], "float32");
  const strides = stridesOf(shape);
  const corner = offsetOf(
    paddings.map(([before]) => before),
    strides,
  );
  runKernel("copyBlock", {
    inputs: [x],
    outputs: [output],
    numbers: block(x.shape, 0, stridesOf(x.shape), corner, strides),
  });
  return output;
}

function transpose({ x }: Inputs, { perm }: { perm: number[] }): TensorInfo | undefined {
  if (!isFourBytes(x) || new Set(perm).size !== x.shape.length) return undefined;
  const shape = perm.map((axis) => x.shape[axis]);
  const moved = perm.filter((axis) => x.shape[axis] !== 1);
  if (moved.every((axis, i) => i === 0 || axis > moved[i - 1])) return share(x, shape);
  const strides = stridesOf(x.shape);
  return compute(
    "copyBlock",
    [x],
    shape,
    block(
      shape,
      0,
      perm.map((axis) => strides[axis]),
    ),
  );
}

function tile({ x }: Inputs, { reps }: { reps: number[] }): TensorInfo | undefined {
  if (!isFourBytes(x)) return undefined;
  const sizes = x.shape.flatMap((size, axis) => [reps[axis], size]);
  const strides = stridesOf(x.shape).flatMap((stride) => [0, stride]);
  return compute(
    "copyBlock",
    [x],
    x.shape.map((size, axis) => size * reps[axis]),
    block(sizes, 0, strides),
  );
}

function gather({ x, indices }: Inputs, attributes: { axis: number; batchDims: number }): TensorInfo | undefined {
  if (!isFourBytes(x) || indices.dtype !== "int32") return undefined;
  const [axis] = tf.util.parseAxisParam(attributes.axis, x.shape);
  const { batchSize, outerSize, dimSize, sliceSize, outputShape } =
    tf.backend_util.segment_util.collectGatherOpShapeInfo(x, indices, axis, attributes.batchDims);
  const picks = batchSize === 0 ? 0 : sizeOf(indices.shape) / batchSize;
  return compute("gather", [x, indices], outputShape, [batchSize, outerSize, dimSize, sliceSize, picks]);
}

function segmentSum({ x, segmentIds }: Inputs, { numSegments }: { numSegments: number }): TensorInfo | undefined {
  if (x.dtype !== "float32" || segmentIds.shape.length !== 1 || segmentIds.shape[0] !== x.shape[0]) return undefined;
  return compute("segmentSum", [x, segmentIds], [numSegments, ...x.shape.slice(1)]);
}

function fill(shape: Shape, value: unknown, dtype = "float32"): TensorInfo | undefined {
  return dtype === "float32" && typeof value === "number" ? compute("fill", [], shape, [value], dtype) : undefined;
}

export const REARRANGEMENTS: Record<string, Replacement> = {
  // The stock kernel copies, and the engine calls it for every tensor that it saves for a gradient.
  Identity: ({ x }) => share(x, x.shape),
  Cast: ({ x }, { dtype }: { dtype: string }) => (dtype === x.dtype ? share(x, x.shape) : undefined),
  Fill: (_, { shape, value, dtype }: { shape: Shape; value: unknown; dtype?: string }) => fill(shape, value, dtype),
  ZerosLike: ({ x }) => fill(x.shape, 0, x.dtype),
  OnesLike: ({ x }) => fill(x.shape, 1, x.dtype),
  Slice: slice,
  SplitV: split,
  Concat: concat,
  PadV2: pad,
  Transpose: transpose,
  Tile: tile,
  GatherV2: gather,
  UnsortedSegmentSum: segmentSum,
};
