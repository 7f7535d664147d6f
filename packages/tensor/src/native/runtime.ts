import type { DataType, TensorInfo } from "@tensorflow/tfjs";
import type { BackendWasm } from "@tensorflow/tfjs-backend-wasm";
import { type Shape, tf } from "../tensorflow";
import type { Addon } from "./addon";
import { type CallCounts, TensorHeap } from "./heap";

/** A kernel's arguments, as native/kernel.h reads them. A null tensor reaches it as one that is absent. */
export interface KernelCall {
  inputs: (TensorInfo | null)[];
  outputs: TensorInfo[];
  saved?: (TensorInfo | null)[];
  outputGradients?: (TensorInfo | null)[];
  inputGradients?: (TensorInfo | null)[];
  numbers?: ArrayLike<number>;
}

const NONE: never[] = [];
/** The stock kernels that only give a tensor another shape. */
const WITHOUT_DATA = ["Reshape", "ExpandDims"];
/** How many calls have been made, and how many of them are known to have run. */
const calls: CallCounts = { made: 0, finished: 0 };
let addon: Addon | undefined;
let backend: BackendWasm;
let heap: TensorHeap;
let encoded = new Float64Array(1024);

/**
 * Lets the addon work in place on the tensors of the WebAssembly back end. With several threads its kernels run
 * asynchronously, so every other access to a tensor's memory first waits for them.
 */
export function attachAddon(loaded: Addon, wasmBackend: BackendWasm): void {
  addon = loaded;
  backend = wasmBackend;
  heap = new TensorHeap(backend, calls, finishKernels);
  const readSync = backend.readSync.bind(backend);
  backend.readSync = (...range) => {
    finishKernels();
    return readSync(...range);
  };
  for (const kernel of tf.getKernelsForBackend("wasm")) {
    const { kernelFunc, kernelName } = kernel;
    if (!WITHOUT_DATA.includes(kernelName)) kernel.kernelFunc = (call) => heap.runStockKernel(() => kernelFunc(call));
  }
}

/** Waits until every kernel has run. An error that one of them met in the background is thrown here. */
export function finishKernels(): void {
  calls.finished = calls.made;
  addon?.finish();
}

/** Whether kernels can be run on the tensors that are being made now. */
export function isNative(): boolean {
  return addon !== undefined && tf.backend() === backend;
}

/** Changes the number of threads that the native kernels use. Results do not depend on it. */
export function setThreads(count: number): void {
  addon?.setThreads(count);
}

/** Uninitialised memory for a kernel to fill, which the engine does not know of yet. */
export function allocate(shape: Shape, dtype: DataType = "float32"): TensorInfo {
  return heap.allocateForKernel(shape, dtype);
}

/** Gives back what `allocate` gave, if it never became a tensor. */
export function release({ dataId }: TensorInfo): void {
  backend.disposeData(dataId);
}

/** A view of the same memory with another shape. It increases the reference count. */
export function share({ dataId, dtype }: TensorInfo, shape: Shape): TensorInfo {
  backend.incRef(dataId);
  return { dataId, shape, dtype };
}

export function isShared({ dataId }: TensorInfo): boolean {
  return backend.refCount(dataId) > 1;
}

export function runKernel(name: string, call: KernelCall): void {
  const kernel = addon?.kernels[name];
  if (!addon || kernel === undefined) throw new Error(`There is no native kernel named ${name}.`);
  const { inputs, outputs, saved = NONE, outputGradients = NONE, inputGradients = NONE, numbers = NONE } = call;
  let at = put(0, kernel);
  for (const group of [inputs, outputs, saved, outputGradients, inputGradients]) {
    at = put(at, group.length);
    for (const tensor of group) at = tensor ? putTensor(at, tensor) : put(at, -1);
  }
  at = put(at, numbers.length);
  for (let i = 0; i < numbers.length; i++) at = put(at, numbers[i]);
  const unfinished = addon.run(heap.bytes, encoded, at);
  calls.finished = ++calls.made - unfinished;
}

function putTensor(start: number, { dataId, dtype, shape }: TensorInfo): number {
  let at = put(put(put(start, backend.getMemoryOffset(dataId)), dtype === "bool" ? 1 : 4), shape.length);
  for (let axis = 0; axis < shape.length; axis++) at = put(at, shape[axis]);
  return at;
}

function put(at: number, value: number): number {
  if (at === encoded.length) {
    const longer = new Float64Array(2 * at);
    longer.set(encoded);
    encoded = longer;
  }
  encoded[at] = value;
  return at + 1;
}
